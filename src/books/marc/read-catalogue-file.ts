import type { FileHandle } from 'node:fs/promises';
import { fail, msg, type Phrase } from '../../core/errors/api-error.js';
import { UNREADABLE } from '../../formats/marc/marc8.js';
import { openMarc } from '../../formats/marc/open-marc.js';
import type { Reading } from '../../formats/marc/record.js';
import { headerRule } from '../../formats/tables/header-rule.js';
import type { Header, TableKind } from '../../formats/tables/header.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { fileTooLarge, type TableLimits } from '../../formats/tables/limits.js';
import { readTable } from '../../formats/tables/read-table.js';
import type { Progress, ReadOptions, Row, Table } from '../../formats/tables/table.js';
import { ITEM_HEADINGS, itemsOf } from './items.js';
import { RecordReader } from './record-reader.js';
import { BOOK_CELLS } from './record-to-cells.js';

/** What a row stands for: a record's book, or each of its copies. */
export type RowUnit = 'records' | 'items';

const HEADINGS = {
  records: Object.keys(BOOK_CELLS),
  items: [...Object.keys(BOOK_CELLS), ...ITEM_HEADINGS, 'quantity'],
};
const CELL_READERS = Object.values(BOOK_CELLS);
const NO_ITEM = [...ITEM_HEADINGS.map(() => ''), '0'];
const LOST_LETTERS = msg`Some characters could not be read, and stand as ${UNREADABLE}; export the records as UTF-8`;

function whyNoBook(reader: RecordReader, title: string): Phrase | undefined {
  const { leader } = reader.record;
  if (leader[5] === 'd') return msg`The record is marked as deleted`;
  if (/^.{6}[uvxyz]/.test(leader))
    return msg`The record is a holdings or authority record, not a book`;
  if (!title && reader.fields('200').length > 0)
    return msg`The record looks like UNIMARC; export it as MARC 21`;
  if (!title) return msg`The record has no title in field 245`;
  // Such titles would all look alike, and pass for duplicates.
  if (title.includes(UNREADABLE) && !/\p{L}/u.test(title))
    return msg`The title could not be read; export the records as UTF-8`;
  return undefined;
}

function rowsOf(reading: Reading, unit: RowUnit): Omit<Row, 'line'>[] {
  if ('fault' in reading) return [{ cells: [], fault: reading.fault }];
  const reader = new RecordReader(reading.record);
  const book = CELL_READERS.map((read) => read(reader));
  const fault = whyNoBook(reader, book[0] ?? '');
  if (fault) return [{ cells: [], fault }];
  const toRow = (cells: string[]) => {
    const hasLoss = cells.some((cell) => cell.includes(UNREADABLE));
    return { cells, doubt: hasLoss ? LOST_LETTERS : reading.doubt };
  };
  if (unit === 'records') return [toRow(book)];
  const items = itemsOf(reader);
  if (items.length === 0) return [toRow([...book, ...NO_ITEM])];
  return items.map((item) => toRow([...book, ...item, '1']));
}

/** Reads MARC as a table under plain headings, and any other file as `readTable` does. */
export async function readCatalogueFile<Field extends string>(
  file: FileHandle,
  kind: TableKind<Field>,
  limits: TableLimits,
  options: ReadOptions & { columns?: string | null },
  unit: RowUnit,
): Promise<Table<Header<Field>>> {
  const rule = headerRule(kind, options.columns);
  const marc = await openMarc(file, options);
  if (!marc) return readTable(file, rule, limits, options);
  if ((await file.stat()).size > limits.bytes) throw fileTooLarge(limits, 'bytes');
  const header = rule.recognise(HEADINGS[unit]);
  if (header === undefined) throw fail.unreadable`The file has no ${rule.needs}`;

  // Importers tell rows apart by their lines, and one record may give several rows.
  const recordAt = [0];
  const rows = async function* (progress: Progress): AsyncGenerator<Row> {
    let [record, line] = [0, 0];
    for await (const reading of marc.readings(progress)) {
      record++;
      for (const row of rowsOf(reading, unit)) {
        if (++line > limits.rows) throw fileTooLarge(limits, 'rows');
        recordAt[line] = record;
        yield { line, ...row };
      }
    }
    if (line === 0) throw fail.unreadable`The file holds no MARC records`;
  };
  return {
    header: { ...header, layout: { name: 'MARC 21', marks: '', columns: {}, hasBareBooks: true } },
    encoding: marc.encoding,
    subfields: new Map(),
    rows: (progress) => inSlices(rows(progress)),
    recordOf: (line) => recordAt[line] ?? line,
  };
}
