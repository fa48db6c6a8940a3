import { open, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { to as copyTo } from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';
import { connectionOf } from '../database/driver.js';
import type { SideConnection } from '../database/side-connection.js';
import { sql } from '../database/sql.js';
import type { Features } from '../features/features.js';
import { appliedNames, declaredSteps } from '../features/migrate.js';
import {
  type BackupHeader,
  columnsOf,
  END_OF_TABLE,
  FORMAT,
  type Sequence,
  type TableHeading,
  tableOf,
} from './backup-format.js';
import { labelOf, scopeOf } from './backup-scope.js';

export interface BackupReport {
  /** The number of rows, by table. */
  saved: Record<string, number>;
  /** The tables and columns that no feature declares. */
  leftOut: string[];
  tables: TableHeading[];
}

async function headerOf(tx: EntityManager, declared: string[]): Promise<BackupHeader> {
  const migrations = await appliedNames(tx, 'builtIn');
  if (!migrations.every((name) => declared.includes(name)))
    throw new Error('a newer release made this database, so back it up with that one');
  const added = await appliedNames(tx, 'added');
  const sequences = await sql<Sequence>`
    SELECT nullif(schemaname, current_schema())::text AS schema, sequencename::text AS name /* not null */, last_value::text AS last
    FROM pg_sequences
    WHERE last_value IS NOT NULL AND sequencename !~ '^(module_)?migrations_id_seq$'`.rows(tx);
  const moduleMigrations = added.filter((name) => declared.includes(name));
  return { format: FORMAT, migrations, moduleMigrations, sequences };
}

/** By primary key. Rows are stored in the order of their last change, which would match forgotten loans to their fines. */
async function orderOf(tx: EntityManager, table: TableHeading): Promise<string> {
  const keys = await sql<{ name: string }>`
    SELECT quote_ident(attname) AS name /* not null */ FROM pg_constraint, unnest(conkey) WITH ORDINALITY key (attnum, place), pg_attribute
     WHERE conrelid = ${tableOf(table)}::regclass AND contype = 'p'
     AND attrelid = conrelid AND pg_attribute.attnum = key.attnum ORDER BY place`.rows(tx);
  return keys.length > 0 ? `ORDER BY ${keys.map(({ name }) => name).join()}` : '';
}

async function* dump(
  tx: EntityManager,
  features: Features,
  report: BackupReport,
): AsyncGenerator<string | Buffer> {
  const declared = declaredSteps(features).map(({ name }) => name);
  yield `${JSON.stringify(await headerOf(tx, declared))}\n`;
  const isWhole = (await appliedNames(tx, 'added')).every((name) => declared.includes(name));
  const { tables, leftOut } = await scopeOf(tx, features, isWhole);
  Object.assign(report, { tables, leftOut });
  const connection = await connectionOf(tx);
  for (const table of tables) {
    yield `${JSON.stringify(table)}\n`;
    const copy = copyTo(
      `COPY (SELECT ${columnsOf(table)} FROM ${tableOf(table)} ${await orderOf(tx, table)}) TO STDOUT`,
    );
    // Unchecked SQL: the database names the tables.
    yield* connection.query(copy) as AsyncIterable<Buffer>;
    yield `${END_OF_TABLE}\n`;
    report.saved[labelOf(table)] = copy.rowCount;
  }
}

/** One consistent snapshot, taken while the service runs. `then` sees the same snapshot. A failure leaves no file. */
export async function writeBackup<T>(
  connection: SideConnection,
  features: Features,
  path: string,
  then: (report: BackupReport, tx: EntityManager) => T | Promise<T>,
): Promise<T> {
  const report: BackupReport = { saved: {}, leftOut: [], tables: [] };
  const file = await open(path, 'wx', 0o600);
  try {
    return await connection.transaction(async (tx) => {
      await sql`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`.run(tx);
      await pipeline(
        dump(tx, features, report),
        createGzip(),
        file.createWriteStream({ flush: true }),
      );
      return then(report, tx);
    });
  } catch (error) {
    await file.close();
    await rm(path, { force: true });
    throw error;
  }
}
