import type { FileHandle } from 'node:fs/promises';
import {
  describeColumns,
  type Header,
  headerRule,
  unusedColumns,
} from '../../formats/tables/header.js';
import type { TableLimits } from '../../formats/tables/limits.js';
import { readTable } from '../../formats/tables/read-table.js';
import type { Table } from '../../formats/tables/table.js';
import type { Vocabulary } from '../../formats/tables/vocabulary.js';
import type { ImportQuery } from '../../imports/import.dto.js';
import type { Outcome } from '../../imports/importer.js';

/** What the importers of copies, readers and loans have in common. */
export abstract class DeskImporter<Field extends string> {
  readonly overseer = 'lending:desk';
  abstract readonly vocabulary: Vocabulary<Field>;

  uploadRightsOf() {
    return { permission: this.overseer, isStaff: true };
  }

  read(file: FileHandle, limits: TableLimits, query: ImportQuery): Promise<Table<Header<Field>>> {
    return readTable(file, headerRule(this.vocabulary, query.columns), limits, query);
  }

  protected outcome(header: Header<Field>, created: number): Outcome {
    return { created, columns: describeColumns(header), unusedColumns: unusedColumns(header) };
  }
}
