import type { EntityManager } from 'typeorm';
import { sql } from '../database/sql.js';
import type { Features } from '../features/features.js';
import {
  appliedNames,
  applySteps,
  declaredSteps,
  LEDGERS,
  pendingSteps,
} from '../features/migrate.js';
import { labelOf } from './backup-scope.js';

/** A start fills these by itself. */
export const SERVICE_TABLES = [
  'roles',
  'known_permissions',
  'signing_keys',
  'shared_secrets',
  'jobs',
  'counters',
  'audit_events',
  'library',
];
/** The account that ADMIN_USERNAME made may have logged in, and found nothing. */
const LOGIN_TABLES = ['users', 'user_roles', 'sessions', 'refresh_tokens', 'queued_mails'];

/** The SQL names of those that exist. One with no schema is looked for in the service's own alone. */
async function existing(tx: EntityManager, labels: string[]): Promise<string[]> {
  const tables = await sql<{ name: string }>`
    SELECT format('%I.%I', schemaname, tablename) AS name /* not null */ FROM pg_tables
    WHERE schemaname || '.' || tablename = ANY(${labels}) OR schemaname = current_schema() AND tablename = ANY(${labels})`.rows(
    tx,
  );
  return tables.map(({ name }) => name);
}

// Unchecked SQL: the features name what there is.
const run = async (tx: EntityManager, text: string): Promise<unknown[]> => tx.query(text);

const entityTables = ({ dataSource }: EntityManager): string[] =>
  dataSource.entityMetadatas.map(({ schema, tableName }) => labelOf({ schema, name: tableName }));

async function refuseIfUsed(tx: EntityManager, administrator = ''): Promise<void> {
  const uses = sql`
    SELECT FROM users WHERE username <> ${administrator}
    UNION ALL SELECT FROM audit_events WHERE actor_id IS NOT NULL AND action !~ '^(login\\.|logout)' LIMIT 1`;
  const passed = [...SERVICE_TABLES, ...LOGIN_TABLES];
  const others = await existing(
    tx,
    entityTables(tx).filter((table) => !passed.includes(table)),
  );
  const anyRow = others.map((table) => `(SELECT FROM ${table} LIMIT 1)`).join(' UNION ALL ');
  if ((await uses.run(tx)) > 0 || (await run(tx, anyRow)).length > 0)
    throw new Error(
      'the database is not empty; use a new DATA_DIR, or a new database in DATABASE_URL',
    );
}

/** Drops what a start has made, provided that nobody has stored anything. Another program's tables stay. */
export async function clearUnused(
  tx: EntityManager,
  features: Features,
  administrator?: string,
): Promise<void> {
  const pending = await pendingSteps(tx, features);
  // First without locks, which would stop a library that is in use.
  await refuseIfUsed(tx, administrator);
  const declared = declaredSteps(features).map(({ name }) => name);
  const unknown = (await appliedNames(tx, 'added')).find((name) => !declared.includes(name));
  if (unknown) throw new Error(`the database is not empty: another program has applied ${unknown}`);
  // The features' lists are those of today's schema.
  await applySteps(tx, pending);

  const all = (list: 'derivedTables' | 'functions' | 'sequences'): string[] =>
    features.all.flatMap((feature) => feature[list] ?? []);
  const tables = await existing(tx, [
    ...entityTables(tx),
    ...all('derivedTables'),
    ...Object.values(LEDGERS),
  ]);
  await run(tx, `LOCK TABLE ${tables.join()}`);
  await refuseIfUsed(tx, administrator);

  const ofTriggers = await sql<{ name: string }>`
    SELECT DISTINCT tgfoid::regprocedure::text AS name /* not null */ FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE tgrelid = ANY(${tables}::text[]::regclass[]) AND pronamespace::regnamespace::text <> 'pg_catalog'
      AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = tgfoid AND deptype = 'e')`.rows(tx);
  const functions = new Set([...ofTriggers.map(({ name }) => name), ...all('functions')]);
  await run(
    tx,
    `DROP TABLE ${tables.join()}; DROP FUNCTION ${[...functions].join()}; DROP SEQUENCE IF EXISTS ${all('sequences').join()}`,
  );
}
