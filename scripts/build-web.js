// Bundles web/ into dist/web, which the service serves at /app/.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/web';

// The rest of a language's file is for the service.
const pagesPart = {
  name: 'languages',
  setup: ({ onLoad }) =>
    onLoad({ filter: /languages[\\/][\w-]+\.json$/ }, ({ path }) => ({
      contents: `export default ${JSON.stringify(JSON.parse(readFileSync(path, 'utf8')).pages)}`,
    })),
};

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['web/src/main.tsx', 'web/src/styles.css'],
  outdir: OUT,
  entryNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  minify: true,
  target: ['chrome110', 'firefox115', 'safari16'],
  charset: 'utf8',
  loader: { '.wasm': 'file' },
  plugins: [pagesPart],
  metafile: true,
  logLevel: 'warning',
});

let page = readFileSync('web/index.html', 'utf8');
for (const [path, { entryPoint }] of Object.entries(metafile.outputs)) {
  if (entryPoint)
    page = page.replace(`"${entryPoint.replace('web/', '')}"`, `"/app/${basename(path)}"`);
}
writeFileSync(`${OUT}/index.html`, page);
