import 'reflect-metadata';
import { createApp, Settings } from '../../src/index.js';
import { atEnd, scratchFolder } from './cleanup.js';
import { client } from './client.js';
import { createDatabase, createMigratedDatabase, sql } from './database.js';
import { TEST_SETTINGS } from './service.js';

/** Runs at the real pace from wherever it was last put. */
export function movableClock() {
  let skew = 0;
  return {
    now: () => Date.now() + skew,
    advance: (ms) => (skew += ms),
    set: (time) => (skew = new Date(time).getTime() - Date.now()),
  };
}

/** The service inside the test's own process, for tests that bring a module or a clock. */
export async function startInProcess(env = {}, options = {}) {
  // A module may bring migrations, and must be able to run them with the built-in ones.
  const create = options.imports ? createDatabase : createMigratedDatabase;
  const databaseUrl = env.DATABASE_URL ?? (await create());
  const settings = new Settings({
    ...TEST_SETTINGS,
    DATA_DIR: scratchFolder(),
    LOG_LEVEL: 'silent',
    ...env,
    DATABASE_URL: databaseUrl,
  });
  const app = await createApp({ settings, ...options });
  let closing;
  const close = () => (closing ??= app.close());
  atEnd(close);
  await app.listen(0, '127.0.0.1');
  const origin = await app.getUrl();
  return {
    ...client(origin),
    app,
    close,
    origin,
    databaseUrl,
    sql: (text, values?) => sql(databaseUrl, text, values),
  };
}
