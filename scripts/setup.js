// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.js.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BUILD_STAMP = 'dist/.built-from';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command) {
  // Output goes to stderr, as `npm pack` runs this script and its stdout is read by programs.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, wanted]) => !path || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function sourceDigest() {
  const sources = readdirSync('src', { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.spec.ts'))
    .map((name) => join('src', name));
  const hash = createHash('sha256');
  for (const file of ['package-lock.json', 'tsconfig.json', ...sources.sort()]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

// No dependency needs its install script. The other flags undo what an outer npm may have set.
if (!isInstalled()) {
  run('npm ci --ignore-scripts --include=dev --global=false --dry-run=false --loglevel=error');
}

const digest = sourceDigest();
if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== digest) {
  console.error('Building library-api...');
  run('node node_modules/@nestjs/cli/bin/nest.js build');
  chmodSync('dist/main.js', 0o755);
  writeFileSync(BUILD_STAMP, digest);
}
