import { createReadStream } from 'node:fs';
import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';
import { announceEverything } from '../database/change-feed.js';
import type { Database } from '../database/database.js';
import { connectionOf } from '../database/driver.js';
import { lock } from '../database/locks.js';
import { sql } from '../database/sql.js';
import { OperatorError, reasonOf } from '../errors/operator-error.js';
import type { Features } from '../features/features.js';
import {
  appliedNames,
  applySteps,
  declaredSteps,
  migrate,
  type Step,
} from '../features/migrate.js';
import { isJsonObject, parseJson } from '../text/json.js';
import { NO_BACKUP } from './backup-file.js';
import {
  type BackupHeader,
  columnsOf,
  END_OF_TABLE,
  FORMAT,
  type TableHeading,
  tableOf,
} from './backup-format.js';
import { clearUnused } from './unused-database.js';

/** gzip's checksum makes a cut-off or damaged file fail before its last line is given out. */
async function* linesOf(path: string): AsyncGenerator<string, undefined> {
  let rest = '';
  for await (const text of connect(
    createReadStream(path),
    createGunzip(),
    () => undefined,
  ).setEncoding('utf8')) {
    const lines = (rest + String(text)).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

async function* rowsIn(lines: AsyncIterator<string, undefined>): AsyncGenerator<string> {
  let chunk = '';
  for (let line = await lines.next(); line.value !== END_OF_TABLE; line = await lines.next()) {
    if (line.done) throw new Error('it ends inside a table');
    chunk += `${line.value}\n`;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

function toHeader(line = ''): BackupHeader {
  const header = parseJson(line);
  if (!isJsonObject(header) || header.format !== FORMAT || !Array.isArray(header.migrations))
    throw new Error(NO_BACKUP);
  return header as unknown as BackupHeader;
}

/** The migrations that made the backup's schema. Later ones run on the restored data. */
function stepsIn({ migrations, moduleMigrations = [] }: BackupHeader, features: Features): Step[] {
  const declared = declaredSteps(features);
  return [...migrations, ...moduleMigrations].map((name) => {
    const step = declared.find((known) => known.name === name);
    if (step) return step;
    throw new Error(
      migrations.includes(name)
        ? 'a newer release made it'
        : `it needs the migration ${name}, so restore it with the program that made it`,
    );
  });
}

/** Runs the steps, and returns the new tables and sequences. Any others are another program's, and are left alone. */
async function tablesMadeBy(tx: EntityManager, steps: Step[]): Promise<number[]> {
  const tables = async (): Promise<number[]> =>
    (
      await sql<{ oid: number }>`SELECT oid FROM pg_class WHERE relkind IN ('r', 'p', 'S')`.rows(tx)
    ).map(({ oid }) => oid);
  const before = new Set(await tables());
  await applySteps(tx, steps);
  return (await tables()).filter((oid) => !before.has(oid));
}

/** As pg_dump does it, so that tables load in any order. Returns what puts the keys back. */
async function dropForeignKeys(tx: EntityManager, tables: number[]): Promise<string> {
  const keys = await sql<{ drop: string; add: string }>`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I;', conrelid::regclass, conname) AS drop /* not null */,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s;', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add /* not null */
    FROM pg_constraint
    WHERE contype = 'f' AND conparentid = 0 AND conrelid = ANY(${tables})`.rows(tx);
  // Unchecked SQL: PostgreSQL wrote it.
  await tx.query(keys.map(({ drop }) => drop).join(''));
  return keys.map(({ add }) => add).join('');
}

/** Loads the backup as it was made, with no later migration. `administrator` is ADMIN_USERNAME. */
// Unchecked SQL: the backup names the tables.
export async function loadBackup(
  tx: EntityManager,
  features: Features,
  path: string,
  administrator?: string,
): Promise<void> {
  const lines = linesOf(path);
  const header = toHeader((await lines.next()).value);
  const steps = stepsIn(header, features);
  await sql`SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`.run(
    tx,
  );
  await lock(tx, 'migrations');
  if ((await appliedNames(tx, 'builtIn')).length > 0)
    await clearUnused(tx, features, administrator);
  const made = await tablesMadeBy(tx, steps);
  const addForeignKeys = await dropForeignKeys(tx, made);
  const connection = await connectionOf(tx);
  for await (const line of lines) {
    const table = JSON.parse(line) as TableHeading;
    const isMade = sql`SELECT WHERE to_regclass(${tableOf(table)})::oid = ANY(${made})`;
    if (!(await isMade.run(tx)))
      throw new Error(`it holds the table ${table.name}, which no migration makes`);
    // A migration may have put rows in.
    await tx.query(`DELETE FROM ${tableOf(table)}`);
    const copy = copyFrom(`COPY ${tableOf(table)} (${columnsOf(table)}) FROM STDIN`);
    await pipeline(rowsIn(lines), connection.query(copy));
  }
  for (const sequence of header.sequences ?? []) {
    await sql`SELECT setval(oid, ${sequence.last}::text::bigint) FROM pg_class
      WHERE oid = to_regclass(${tableOf(sequence)}) AND oid = ANY(${made})`.run(tx);
  }
  await tx.query(`${addForeignKeys} ANALYZE`);
}

/** All or nothing, and only into a database in which nobody has stored anything. */
export async function restoreBackup(
  database: Database,
  features: Features,
  path: string,
  administrator?: string,
): Promise<void> {
  try {
    await database.transaction((tx) => loadBackup(tx, features, path, administrator));
  } catch (error) {
    throw new OperatorError(`Cannot restore ${path}: ${reasonOf(error)}`);
  }
  await migrate(database, features);
  await announceEverything(database);
}
