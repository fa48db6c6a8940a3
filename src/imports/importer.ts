import type { FileHandle } from 'node:fs/promises';
import type { Type } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Permission } from '../access/permissions.js';
import type { Principal } from '../access/principal.js';
import type { Header } from '../formats/tables/header.js';
import type { TableLimits } from '../formats/tables/limits.js';
import type { Row, Table } from '../formats/tables/table.js';
import type { ImportKind, ReviewedColumns } from './columns/reviewed-columns.js';
import type { ImportQuery, ImportReport } from './import.dto.js';
import type { ImportEntity } from './import.entity.js';
import type { Staging } from './staging.js';
import type { Tally } from './tally.js';
import type { UndoReport } from './undo.dto.js';

export interface ImportJob<H, Query> {
  tx: EntityManager;
  staging: Staging;
  id: string;
  query: Query;
  header: H;
  columns: ReviewedColumns;
  /** Counted as they are read. */
  rows: AsyncIterable<Row>;
  tally: Tally;
  /** Absent for the command line. */
  user?: Principal;
  /** Locks the account, and throws if it may no longer import. It is called at the end in any case. */
  confirmUser: () => Promise<void>;
}

/** What an importer adds to the report. */
export type Outcome = Pick<ImportReport, 'created'> & { updated?: number };

/** One kind of thing that files bring. A provider of this kind adds itself to `Importers`. */
export interface Importer<
  H extends Header<never> = Header<never>,
  Query extends ImportQuery = ImportQuery,
> {
  /** In the plural, such as `books`. */
  kind: string;
  query: Type<Query>;
  vocabulary: ImportKind;
  /** The outcome of a file of which no row is read. */
  nothing: Outcome;
  /** The permission by which this caller imports, and whether that gives the limits of staff. */
  uploadRightsOf(user: Principal): { permission: Permission; isStaff: boolean };
  /** Lets its holder see and undo anybody's import of this kind. */
  overseer: Permission;
  read(file: FileHandle, limits: TableLimits, query: Query): Promise<Table<H>>;
  /** For a file in which one row may stand for several records. */
  splitRows?(table: Table<H>, columns: ReviewedColumns, limits: TableLimits): Table<H>;
  save(job: ImportJob<H, Query>): Promise<Outcome>;
  undo(tx: EntityManager, record: ImportEntity, user: Principal): Promise<UndoReport>;
}

export class Importers {
  readonly all: Importer[] = [];

  of(kind: string): Importer | undefined {
    return this.all.find((importer) => importer.kind === kind);
  }
}
