import type { FileHandle } from 'node:fs/promises';
import { Injectable, type Type } from '@nestjs/common';
import { headerRule } from '../../formats/tables/header-rule.js';
import type { Header } from '../../formats/tables/header.js';
import type { TableLimits } from '../../formats/tables/limits.js';
import { readTable } from '../../formats/tables/read-table.js';
import type { Table } from '../../formats/tables/table.js';
import type { ImportKind } from '../../imports/columns/reviewed-columns.js';
import type { ImportQuery } from '../../imports/import.dto.js';
import { type Importer, Importers, type ImportJob, type Outcome } from '../../imports/importer.js';
import { Desk } from '../desk/desk.js';

/** What the importers of copies, readers and loans have in common. */
@Injectable()
export abstract class DeskImporter<Field extends string, Query extends ImportQuery = ImportQuery> {
  abstract readonly kind: string;
  abstract readonly query: Type<Query>;
  abstract readonly undo: Importer['undo'];
  readonly overseer = 'lending:desk';
  abstract readonly vocabulary: ImportKind<Field>;
  readonly nothing: Outcome = { created: 0 };

  constructor(
    protected readonly desk: Desk,
    importers: Importers,
  ) {
    importers.all.push(this);
  }

  uploadRightsOf() {
    return { permission: this.overseer, isStaff: true };
  }

  read(file: FileHandle, limits: TableLimits, query: ImportQuery): Promise<Table<Header<Field>>> {
    return readTable(file, headerRule(this.vocabulary, query.columns), limits, query);
  }

  abstract save(job: ImportJob<Header<Field>, Query>): Promise<Outcome>;
}
