import type { EntityManager } from 'typeorm';
import { sql } from '../database/sql.js';
import type { Features } from '../features/features.js';
import { BOOKKEEPING_TABLES } from '../features/migrate.js';
import type { Named, TableHeading } from './backup-format.js';

interface StoredTable extends TableHeading {
  oid: number;
  /** The tables that its foreign keys refer to. */
  parents: number[];
}

// Not partitions, which are read through their table, nor what belongs to an extension.
const ALL_TABLES = sql<StoredTable>`
  SELECT t.oid, nullif(nspname, current_schema())::text AS schema, relname::text AS name,
    ARRAY(SELECT attname::text FROM pg_attribute
      WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns,
    ARRAY(SELECT confrelid FROM pg_constraint WHERE conrelid = t.oid AND contype = 'f') AS parents
  FROM pg_class t JOIN pg_namespace s ON s.oid = relnamespace
  WHERE relkind IN ('r', 'p') AND NOT relispartition AND nspname !~ '^(pg_|information_schema$)'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = t.oid AND deptype = 'e')
  ORDER BY t.oid`;

export const labelOf = ({ schema, name }: Named): string => (schema ? `${schema}.${name}` : name);

/**
 * What a backup holds, and the names of what it leaves out. `isWhole` says that this program knows
 * every migration of the database. If not, it saves only what its own migrations can take back.
 */
export async function scopeOf(
  tx: EntityManager,
  features: Features,
  isWhole: boolean,
): Promise<{ tables: TableHeading[]; leftOut: string[] }> {
  const { home } = await sql<{ home: string }>`SELECT current_schema() AS home`.one(tx);
  const entities = new Map(
    tx.dataSource.entityMetadatas.map(({ schema = home, tableName, columns }) => [
      schema === home ? tableName : `${schema}.${tableName}`,
      columns.map(({ databaseName }) => databaseName),
    ]),
  );
  const needless = [
    ...BOOKKEEPING_TABLES,
    ...features.all.flatMap(({ derivedTables = [] }) => derivedTables),
  ];
  const stored = (await ALL_TABLES.rows(tx)).filter((table) => !needless.includes(labelOf(table)));
  const covered = new Set(stored.filter((table) => entities.has(labelOf(table))));
  // No row could be restored without the rows that it refers to.
  for (const { parents } of isWhole ? covered : [])
    for (const table of stored) if (parents.includes(table.oid)) covered.add(table);

  const leftOut = stored.filter((table) => !covered.has(table)).map(labelOf);
  const tables = [...covered].map((table) => {
    const known = isWhole ? table.columns : (entities.get(labelOf(table)) ?? []);
    const others = table.columns.filter((column) => !known.includes(column));
    leftOut.push(...others.map((column) => `${labelOf(table)}.${column}`));
    const columns = table.columns.filter((column) => known.includes(column));
    return { schema: table.schema, name: table.name, columns };
  });
  return { tables, leftOut };
}
