import { run } from './cli/run.js';
import { ApiError } from './errors/api-error.js';
import { OperatorError } from './errors/operator-error.js';

try {
  await run(process.argv.slice(2));
} catch (error) {
  const isExpected = error instanceof OperatorError || error instanceof ApiError;
  console.error(
    `library-api: ${isExpected ? error.message : String(error instanceof Error ? error.stack : error)}`,
  );
  process.exitCode = 1;
}
// Output gets a moment to drain, but a socket to a silent server must not keep the process alive.
setTimeout(() => process.exit(), 1000).unref();
