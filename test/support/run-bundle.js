// Runs the script in TEST_BUNDLE, as dist/main.js would run. Finding and compiling the service's
// files one by one takes over a second, and the tests start it hundreds of times.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const load = createRequire(import.meta.url);
const filename = process.env.TEST_BUNDLE;
const cacheFile = `${filename}.cache`;
const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
const source = `(function (require) {${readFileSync(filename, 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData });

/** The first server to stop in good order leaves its compiled code for all later runs. */
function saveCompiledCode(exitCode) {
  if (exitCode !== 0 || existsSync(cacheFile)) return;
  // V8 refuses code that was saved under changed flags. The service changes the second one.
  setFlagsFromString('--opt --heap-growing-percent=0');
  // Renamed, so that no process reads half a file.
  writeFileSync(`${cacheFile}.${process.pid}`, script.createCachedData());
  renameSync(`${cacheFile}.${process.pid}`, cacheFile);
}

const isServer = process.argv.length === 2;
if (isServer) process.on('exit', saveCompiledCode);

// Node's own compiled code is refused too once a flag has changed, so its large modules come first.
for (const name of ['crypto', 'http', 'https', 'stream', 'zlib']) load(`node:${name}`);
void Headers;

// Optimising takes a quarter of a start, and pays off only in a process that goes on working.
setFlagsFromString('--no-opt');
setTimeout(() => setFlagsFromString('--opt'), 3000).unref();

script.runInThisContext()(load);
