import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

// These have native code, or read files beside their own.
const UNBUNDLED = [
  'bcrypt',
  'bwip-js',
  'fontkit',
  'pdfkit',
  'pino-pretty',
  'sharp',
  'swagger-ui-dist',
];
// NestJS asks for these, and does without them.
const NOT_INSTALLED = [
  '@fastify/multipart',
  '@fastify/static',
  '@fastify/view',
  '@nestjs/microservices',
  '@nestjs/websockets',
  'class-transformer/storage',
];

/** Each file keeps its own address, from which it finds data, workers and packages. */
const ownAddresses = {
  name: 'own-addresses',
  setup: ({ onLoad }) =>
    onLoad({ filter: /[\\/](dist|@nestjs)[\\/].*\.m?js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        // Else these files would load second copies of packages that are in the bundle.
        .replace('const require = createRequire(import.meta.url);', '')
        .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path).href))
        // A script cannot wait at its top level, and dist/main.js does nothing afterwards.
        .replace(/^await (?=runCommand\()/m, ''),
    })),
};

/** Joins dist/main.js and all that it imports into one script, for run-bundle.js. */
export const bundleService = (outfile) =>
  build({
    entryPoints: [fileURLToPath(new URL('../../dist/main.js', import.meta.url))],
    outfile,
    bundle: true,
    platform: 'node',
    minifyWhitespace: true,
    lineLimit: 200,
    // NestJS, TypeORM and the OpenAPI document go by the names of classes.
    keepNames: true,
    supported: { 'dynamic-import': false },
    external: [...UNBUNDLED, ...NOT_INSTALLED],
    plugins: [ownAddresses],
    logLevel: 'warning',
  });
