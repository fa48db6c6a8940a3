import type { FileHandle } from 'node:fs/promises';
import { fail, msg, type Phrase } from '../../core/errors/api-error.js';
import { UNREADABLE } from '../../formats/marc/marc8.js';
import { openMarc } from '../../formats/marc/open-marc.js';
import type { Reading } from '../../formats/marc/record.js';
import { headerRule, namedIn } from '../../formats/tables/header-rule.js';
import type { Header, TableKind } from '../../formats/tables/header.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { fileTooLarge, type TableLimits } from '../../formats/tables/limits.js';
import { readTable } from '../../formats/tables/read-table.js';
import type { Progress, ReadOptions, Row, Table } from '../../formats/tables/table.js';
import { quoted } from '../../imports/row-messages.js';
import type { Item } from './dialects.js';
import { type FoundItem, ITEM_HEADINGS, itemsOf } from './items.js';
import { cellNamed, itemsNamed, type NamedSubfield, subfieldsAmong } from './named-subfields.js';
import { RecordReader } from './record-reader.js';
import { BOOK_CELLS } from './record-to-cells.js';
import { surveyRecords } from './survey-records.js';
import { UNIMARC_CELLS } from './unimarc-cells.js';

/** What a row stands for: a record's book, or each of its copies. */
export type RowUnit = 'records' | 'items';

export const BOOK_HEADINGS = Object.keys(BOOK_CELLS) as (keyof typeof BOOK_CELLS)[];
const ITEM_FIELDS = Object.keys(ITEM_HEADINGS) as (keyof Item)[];
const HEADINGS = {
  records: BOOK_HEADINGS,
  items: [...BOOK_HEADINGS, ...Object.values(ITEM_HEADINGS), 'quantity'],
};
const LOST_LETTERS = msg`Some characters could not be read, and stand as ${UNREADABLE}; export the records as UTF-8`;

function whyNoBook(reader: RecordReader, title: string): Phrase | undefined {
  const { leader } = reader.record;
  if (leader[5] === 'd') return msg`The record is marked as deleted`;
  // Some systems that write UNIMARC get its leader wrong.
  const isPublished = reader.isUnimarc && reader.fields('210', '214', '995').length > 0;
  if (/^.{6}[uvxyz]/.test(leader) && !isPublished)
    return msg`The record is a holdings or authority record, not a book`;
  if (!title) return msg`The record has no title in field ${reader.isUnimarc ? 200 : 245}`;
  // Such titles would all look alike, and pass for duplicates.
  if (title.includes(UNREADABLE) && !/\p{L}/u.test(title))
    return msg`The title could not be read; export the records as UTF-8`;
  return undefined;
}

function copiesOf(reader: RecordReader, unit: RowUnit, named: NamedSubfield[]): FoundItem[] {
  if (unit === 'records') return [];
  const barcodes = named.filter(({ field }) => field === 'barcode');
  return barcodes.reduceRight(
    (found, barcode) => itemsNamed(reader, found, barcode),
    itemsOf(reader),
  );
}

export function rowsOf(
  reading: Reading,
  unit: RowUnit,
  named: NamedSubfield[],
): Omit<Row, 'line'>[] {
  if ('fault' in reading) return [{ cells: [], fault: reading.fault }];
  const reader = new RecordReader(reading.record);
  const cellReaders = reader.isUnimarc ? UNIMARC_CELLS : BOOK_CELLS;
  const book = BOOK_HEADINGS.map((heading) => cellReaders[heading]?.(reader) ?? '');
  const title = named.find(({ field }) => field === 'title');
  const fault = whyNoBook(reader, title ? cellNamed(reader, title, [], 0) : (book[0] ?? ''));
  if (fault) return [{ cells: [], fault }];
  const items = copiesOf(reader, unit, named);
  return (items.length > 0 ? items : [undefined]).map((found, at) => {
    const copy =
      unit === 'items'
        ? [...ITEM_FIELDS.map((field) => found?.item[field] ?? ''), found ? '1' : '0']
        : [];
    const cells = [...book, ...copy, ...named.map((one) => cellNamed(reader, one, items, at))];
    const hasLoss = cells.some((cell) => cell.includes(UNREADABLE));
    const isPriceNamed = named.some(({ field }) => field === 'price');
    return { cells, doubt: hasLoss ? LOST_LETTERS : isPriceNamed ? undefined : found?.doubt };
  });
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
  if ((await file.stat()).size > limits.bytes) throw fileTooLarge(limits, 'bytes');
  const marc = await openMarc(file, options);
  if (!marc) return readTable(file, rule, limits, options);
  const named = subfieldsAmong(namedIn(kind, options.columns));
  const header = rule.recognise([...HEADINGS[unit], ...named.map(({ heading }) => heading)]);
  if (header === undefined)
    throw fail.unreadable`In a MARC file, columns takes a field with its subfield, as in barcode:949i, and ${quoted(options.columns ?? '')} does not fit`;
  const { name, subfields } = await surveyRecords(
    marc,
    (reader) => copiesOf(reader, unit, named),
    named,
  );

  // Importers tell rows apart by their lines, and one record may give several rows.
  const recordAt = [0];
  const rows = async function* (progress: Progress): AsyncGenerator<Row> {
    let [record, line] = [0, 0];
    for await (const reading of marc.readings(progress)) {
      record++;
      for (const row of rowsOf(reading, unit, named)) {
        if (++line > limits.rows) throw fileTooLarge(limits, 'rows');
        recordAt[line] = record;
        yield { line, ...row };
      }
    }
    if (line === 0) throw fail.unreadable`The file holds no MARC records`;
  };
  return {
    header: { ...header, layout: { name, marks: '', columns: {}, hasBareBooks: true } },
    encoding: marc.encoding,
    remark: marc.remark,
    subfields,
    rows: (progress) => inSlices(rows(progress)),
    recordOf: (line) => recordAt[line] ?? line,
  };
}
