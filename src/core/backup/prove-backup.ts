import pg from 'pg';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database/database.js';
import type { SideConnection } from '../database/side-connection.js';
import { sql } from '../database/sql.js';
import { codeOf, reasonOf } from '../errors/operator-error.js';
import type { Features } from '../features/features.js';
import { columnsOf, type TableHeading, tableOf } from './backup-format.js';
import { labelOf } from './backup-scope.js';
import { loadBackup } from './restore-backup.js';

/** The server does not allow a trial restore. That says nothing against the file. */
export class NoProof extends Error {}

// No privilege, no room, no schema, or no pg_trgm.
const NOT_ALLOWED = /^(42501|53|3F000|0A000|58P01)/;

/** Of each table, whatever the order of its rows. PostgreSQL works them out, so they owe nothing to the code that wrote the file. */
export async function checksumsOf(tx: EntityManager, tables: TableHeading[]): Promise<string[]> {
  await sql`SET LOCAL TimeZone = UTC; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 1;
    SET LOCAL bytea_output = hex; SET LOCAL max_parallel_workers_per_gather = 0`.run(tx);
  const checksums = [];
  for (const table of tables) {
    const rows = await run<{ sum: string }>(
      tx,
      `SELECT concat(count(*), ' ', sum(hashtextextended(ROW(${columnsOf(table)})::text COLLATE "C", 0))) AS sum FROM ${tableOf(table)}`,
    );
    checksums.push(rows[0]?.sum ?? '');
  }
  return checksums;
}

// Unchecked SQL: the database names itself and its tables.
const run = <Row>(manager: EntityManager, text: string): Promise<Row[]> => manager.query(text);

// Named after the live database, so that no two libraries on one server share it.
const TRIAL = sql<{ name: string; collate: string; ctype: string; exists: boolean }>`
  SELECT name, datcollate AS collate, datctype AS ctype, name IN (SELECT datname::text FROM pg_database) AS exists /* not null: name, exists */
  FROM pg_database, concat('library_proof_', oid) name WHERE datname = current_database()`;

/** Also what a killed process has left. Only one proof may run at a time. */
export async function dropTrialDatabase(database: Database): Promise<void> {
  const { name, exists } = await TRIAL.one(database);
  if (exists)
    await database
      .sideConnection()
      .run((manager) => run(manager, `DROP DATABASE ${name} WITH (FORCE)`));
}

async function createTrialDatabase(live: SideConnection): Promise<SideConnection> {
  try {
    const trial = await live.run(async (manager) => {
      const { name, collate, ctype } = await TRIAL.one(manager);
      const locale = `LC_COLLATE ${pg.escapeLiteral(collate)} LC_CTYPE ${pg.escapeLiteral(ctype)}`;
      await run(manager, `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' ${locale}`);
      return live.to(name);
    });
    // A pooler or pg_hba.conf may refuse the new name.
    return await trial.run(() => Promise.resolve(trial));
  } catch (error) {
    throw new NoProof(reasonOf(error));
  }
}

/** Restores the file into a new database beside the live one, and compares each table with its checksum. */
export async function proveBackup(
  live: SideConnection,
  features: Features,
  path: string,
  { tables, checksums }: { tables: TableHeading[]; checksums: string[] },
): Promise<void> {
  const trial = await createTrialDatabase(live);
  const restored = await trial
    .transaction(async (tx) => {
      await loadBackup(tx, features, path);
      return checksumsOf(tx, tables);
    })
    .catch((error: unknown) => {
      throw NOT_ALLOWED.test(codeOf(error) ?? '') ? new NoProof(reasonOf(error)) : error;
    });
  const different = tables.filter((_, at) => restored[at] !== checksums[at]).map(labelOf);
  if (different.length > 0) throw new Error(`a trial restore differs in ${different.join(', ')}`);
}
