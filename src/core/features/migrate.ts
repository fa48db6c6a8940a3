import type { EntityManager } from 'typeorm';
import { type Database, runnerOf } from '../database/database.js';
import { lock } from '../database/locks.js';
import { OperatorError, reasonOf } from '../errors/operator-error.js';
import type { FeatureDeclaration, Migration } from './feature.js';
import type { Features } from './features.js';

// Those of added modules are recorded apart, so that the service still opens the database without them.
const LEDGERS = { builtIn: 'migrations', added: 'module_migrations' } as const;
export const BOOKKEEPING_TABLES = [...Object.values(LEDGERS), 'typeorm_metadata'];
type Origin = keyof typeof LEDGERS;
const ORIGINS: Origin[] = ['builtIn', 'added'];

// Where TypeORM's schema methods note views and generated columns.
const TYPEORM_METADATA = `CREATE TABLE IF NOT EXISTS typeorm_metadata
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
  const [{ exists }] = await tx.query<[{ exists: boolean }]>(
    'SELECT to_regclass($1) IS NOT NULL AS exists',
    [ledger],
  );
  if (!exists) return [];
  const rows = await tx.query<{ name: string }[]>(`SELECT name FROM ${ledger} ORDER BY id`);
  return rows.map(({ name }) => name);
}

// Migrations name pg_trgm's operator classes without a schema, and a host may have installed it in any.
const REACH_TRIGRAMS = `
  SELECT set_config('search_path', current_setting('search_path') || ', ' || extnamespace::regnamespace, true)
  FROM pg_extension WHERE extname = 'pg_trgm' AND current_schema() IS NOT NULL`;

export async function applySteps(tx: EntityManager, steps: Step[]): Promise<void> {
  await tx.query(REACH_TRIGRAMS);
  for (const { origin, name, timestamp, migration } of steps) {
    // The layout that TypeORM gives it.
    await tx.query(`CREATE TABLE IF NOT EXISTS ${LEDGERS[origin]}
      (id serial PRIMARY KEY, timestamp bigint NOT NULL, name varchar NOT NULL)`);
    if (origin === 'added') await tx.query(TYPEORM_METADATA);
    await migration.up(runnerOf(tx));
    await tx.query(`INSERT INTO ${LEDGERS[origin]} (timestamp, name) VALUES ($1, $2)`, [
      timestamp,
      name,
    ]);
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
      await tx.query('SET LOCAL statement_timeout = 0');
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
