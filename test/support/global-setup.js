import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedPostgres } from '../../dist/core/database/embedded/embedded-postgres.js';
import { bundleService } from './bundle-service.js';

const { env } = process;
const steps = [];

export async function tearDown() {
  while (steps.length > 0) await steps.pop()();
}

async function onServer(...statements) {
  const connection = new pg.Client(env.TEST_DATABASE_URL);
  await connection.connect();
  try {
    for (const statement of statements) await connection.query(statement);
  } finally {
    await connection.end();
  }
}

async function startPostgres(folder) {
  const server = await EmbeddedPostgres.join(folder);
  steps.push(() => server.leave());
  env.TEST_DATABASE_URL = server.url;
  // This server is thrown away, and the tests that crash one start their own.
  await onServer(
    'ALTER SYSTEM SET fsync = off',
    'ALTER SYSTEM SET full_page_writes = off',
    'SELECT pg_reload_conf()',
  );
}

/** A migrated database, which createMigratedDatabase() copies. */
async function createTemplate(folder) {
  const name = `test_template_${randomBytes(8).toString('hex')}`;
  await onServer(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'`);
  steps.push(() => onServer(`DROP DATABASE ${name} WITH (FORCE)`));
  const { href } = Object.assign(new URL(env.TEST_DATABASE_URL), { pathname: name });
  execFileSync(process.execPath, [join(import.meta.dirname, 'run-bundle.js'), 'migrate'], {
    cwd: folder,
    env: { DATABASE_URL: href, TEST_BUNDLE: env.TEST_BUNDLE },
    stdio: 'pipe',
  });
  env.TEST_TEMPLATE = name;
}

export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'library-api-test-'));
  steps.push(() => rmSync(folder, { recursive: true, force: true }));
  try {
    env.TEST_BUNDLE = join(folder, 'service.cjs');
    await bundleService(env.TEST_BUNDLE);
    if (!env.TEST_DATABASE_URL) await startPostgres(folder);
    await createTemplate(folder);
  } catch (error) {
    // Jest runs no teardown after a failed set-up.
    await tearDown();
    throw error;
  }
}
