import type { EntityManager } from 'typeorm';
import type { Database } from '../database/database.js';
import { runnerOf } from '../database/driver.js';
import { lock } from '../database/locks.js';
import { raw, sql } from '../database/sql.js';
import { OperatorError, reasonOf } from '../errors/operator-error.js';
import type { FeatureDeclaration, Migration } from './feature.js';
import type { Features } from './features.js';

// Those of added modules are recorded apart, so that the service still opens the database without them.
export const LEDGERS = { builtIn: 'migrations', added: 'module_migrations' } as const;
export const BOOKKEEPING_TABLES = [...Object.values(LEDGERS), 'typeorm_metadata'];
type Origin = keyof typeof LEDGERS;
const ORIGINS: Origin[] = ['builtIn', 'added'];

// Where TypeORM's schema methods note views and generated columns.
const TYPEORM_METADATA = sql`CREATE TABLE IF NOT EXISTS typeorm_metadata
  (type varchar NOT NULL, database varchar, schema varchar, "table" varchar, name varchar, value text)`;

export interface Step {
  origin: Origin;
  name: string;
  timestamp: number;
  migration: InstanceType<Migration>;
}

function stepsOf(origin: Origin, declarations: FeatureDeclaration[]): Step[] {
  const steps = declarations
    .flatMap(({ migrations = [] }) => migrations)
    .map((type) => {
      const migration = new type();
      const { name = type.name } = migration;
      const timestamp = Number(/\d{13}$/.exec(name)?.[0]);
      if (!timestamp) throw new Error(`the name ${name} must end in a timestamp of 13 digits`);
      return { origin, name, timestamp, migration };
    });
  const twice = steps.find((step, at) => steps.findIndex(({ name }) => name === step.name) < at);
  if (twice) throw new Error(`two migrations are named ${twice.name}`);
  return steps.sort((a, b) => a.timestamp - b.timestamp);
}

/** The built-in ones first, so that any added one can refer to their tables. */
export const declaredSteps = (features: Features): Step[] =>
  ORIGINS.flatMap((origin) => stepsOf(origin, features[origin]));

/** The names of the migrations that have run, in their order. */
export async function appliedNames(tx: EntityManager, origin: Origin): Promise<string[]> {
  const ledger = LEDGERS[origin];
  if (!(await sql`SELECT WHERE to_regclass(${ledger}) IS NOT NULL`.run(tx))) return [];
  const rows = await sql<{ name: string }>`SELECT name FROM ${raw(ledger)} ORDER BY id`.rows(tx);
  return rows.map(({ name }) => name);
}

// Migrations name pg_trgm's operator classes without a schema, and a host may have installed it in any.
const REACH_TRIGRAMS = sql`
  SELECT set_config('search_path', current_setting('search_path') || ', ' || extnamespace::regnamespace, true)
  FROM pg_extension WHERE extname = 'pg_trgm' AND current_schema() IS NOT NULL`;

export async function applySteps(tx: EntityManager, steps: Step[]): Promise<void> {
  await REACH_TRIGRAMS.run(tx);
  for (const { origin, name, timestamp, migration } of steps) {
    const ledger = raw(LEDGERS[origin]);
    // The layout that TypeORM gives it.
    await sql`CREATE TABLE IF NOT EXISTS ${ledger}
      (id serial PRIMARY KEY, timestamp bigint NOT NULL, name varchar NOT NULL)`.run(tx);
    if (origin === 'added') await TYPEORM_METADATA.run(tx);
    await migration.up(runnerOf(tx));
    await sql`INSERT INTO ${ledger} (timestamp, name) VALUES (${timestamp}, ${name})`.run(tx);
  }
}

export async function pendingSteps(tx: EntityManager, features: Features): Promise<Step[]> {
  const steps = declaredSteps(features);
  const applied = {
    builtIn: await appliedNames(tx, 'builtIn'),
    added: await appliedNames(tx, 'added'),
  };
  const unknown = applied.builtIn.find((name) => !steps.some((step) => step.name === name));
  if (unknown) throw new Error(`a newer release, or another program, has applied ${unknown}`);
  return steps.filter(({ origin, name }) => !applied[origin].includes(name));
}

/** All or none, and once however many instances start together. Returns the names of those it ran. */
export async function migrate(database: Database, features: Features): Promise<string[]> {
  try {
    return await database.transaction(async (tx) => {
      await sql`SET LOCAL statement_timeout = 0`.run(tx);
      await lock(tx, 'migrations');
      const pending = await pendingSteps(tx, features);
      await applySteps(tx, pending);
      for (const { afterMigrations } of features.all) await afterMigrations?.(tx, features.grants);
      return pending.map(({ name }) => name);
    });
  } catch (error) {
    throw new OperatorError(`The database cannot be migrated: ${reasonOf(error)}`);
  }
}
