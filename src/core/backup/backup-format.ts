// The embedded PostgreSQL ships no pg_dump. A backup is gzipped text: a JSON header line, then for
// each table a JSON line that names it and its columns, its rows as COPY writes them, and `\.`.
import pg from 'pg';

export const FORMAT = 'library-api backup 1';
export const END_OF_TABLE = '\\.';

export interface BackupHeader {
  format: string;
  /** What made the schema that the rows fit. */
  migrations: string[];
  moduleMigrations?: string[];
  sequences?: Sequence[];
}

export interface Named {
  /** None for the service's own schema, which may have another name where it is restored. */
  schema?: string | null;
  name: string;
}

export type TableHeading = Named & { columns: string[] };
export type Sequence = Named & { last: string };

export const tableOf = ({ schema, name }: Named): string =>
  [schema ?? [], name].flat().map(pg.escapeIdentifier).join('.');

export const columnsOf = ({ columns }: TableHeading): string =>
  columns.map(pg.escapeIdentifier).join();
