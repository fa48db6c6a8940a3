import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { atEnd, scratchFolder } from './cleanup.js';
import { client } from './client.js';
import { createDatabase, createMigratedDatabase, sql } from './database.js';
import { until } from './wait.js';

export const ROOT = resolve(__dirname, '../..');
export const ADMIN = { username: 'chief', email: 'chief@example.com', password: randomUUID() };

export const TEST_SETTINGS = {
  PORT: '0',
  BCRYPT_COST: '4',
  AUTH_RATE_LIMIT: '0',
  OPEN_LIBRARY_URL: 'off',
  ADMIN_USERNAME: ADMIN.username,
  ADMIN_EMAIL: ADMIN.email,
  ADMIN_PASSWORD: ADMIN.password,
};
export const NO_ADMIN = { ADMIN_USERNAME: '', ADMIN_EMAIL: '', ADMIN_PASSWORD: '' };

/** For a test of the command as it is shipped. The others start the same code sooner, as a bundle. */
export const UNBUNDLED = { main: `${ROOT}/dist/main.js` };

/** Runs the built command in a folder of its own, with these settings and no others. */
export function launch(
  args,
  env,
  { main = `${__dirname}/run-bundle.js`, cwd = scratchFolder(), ...options } = {},
) {
  const { PATH, TEST_BUNDLE } = process.env;
  const child = spawn(process.execPath, [main, ...args], {
    cwd,
    env: { PATH, TEST_BUNDLE, ...TEST_SETTINGS, ...env },
    ...options,
  });
  const run = {
    child,
    cwd,
    stdout: '',
    stderr: '',
    code: undefined,
    ended: undefined,
    stop: undefined,
  };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  run.ended = once(child, 'close').then(([code]) => Object.assign(run, { code }));
  run.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return run.ended;
  };
  atEnd(run.stop);
  return run;
}

export const command = (args, env = {}, options?) => launch(args, env, options).ended;

/** On a new database, unless DATABASE_URL is given. An empty one means the embedded server. */
export async function startService(env = {}, options?) {
  // Another program may bring migrations, and must be able to run them with the built-in ones.
  const create = options?.main ? createDatabase : createMigratedDatabase;
  const databaseUrl = env.DATABASE_URL ?? (await create());
  const run = launch(options?.args ?? [], { ...env, DATABASE_URL: databaseUrl }, options);
  const origin = await until(() => {
    if (run.code !== undefined) throw new Error(`The service did not start: ${run.stderr}`);
    return /(https?:\S+)\/swagger-ui/.exec(run.stdout)?.[1];
  }, 45_000);
  return {
    ...client(origin),
    run,
    origin,
    databaseUrl,
    sql: (text, values?) => sql(databaseUrl, text, values),
    /** A further instance on the same database. */
    twin: (changes = {}) =>
      startService({ ...env, DATABASE_URL: databaseUrl, ...changes }, options),
  };
}
