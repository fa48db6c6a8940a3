// The `columns` option may name any subfield of a MARC file, as in barcode:949i or callNumber:090$a$b.
import type { NamedColumn } from '../../formats/tables/named-columns.js';
import { joinSubjects } from '../export-format.js';
import { type FoundItem, ITEM_HEADINGS } from './items.js';
import { type RecordReader, textsOf } from './record-reader.js';

const SUBFIELD = /^(00\d)$|^(\d{3}) ?((?:[$_]?[a-z\d]){1,10})$/;

export interface NamedSubfield {
  field: string;
  /** As the caller wrote it. */
  heading: string;
  tag: string;
  codes: string;
}

export const subfieldsAmong = (named: NamedColumn<string>[]): NamedSubfield[] =>
  named.flatMap(({ field, column }) => {
    const [heading, control, tag = control, codes = ''] = SUBFIELD.exec(column) ?? [];
    return heading && tag ? { field, heading, tag, codes: codes.replace(/[$_]/g, '') } : [];
  });

/** The copies of a record whose barcodes stand where the caller says. A record with none there keeps its own. */
export function itemsNamed(
  reader: RecordReader,
  found: FoundItem[],
  { tag, codes }: NamedSubfield,
): FoundItem[] {
  const control = reader.record.controls.get(tag);
  if (control) return [{ sources: [], ...found[0], item: { ...found[0]?.item, barcode: control } }];
  const fields = reader.fields(tag).filter((field) => textsOf(field, codes).length > 0);
  const byField = new Map(
    found.flatMap((one) => one.sources.slice(0, 1).map(([field]) => [field, one] as const)),
  );
  const items = fields.flatMap((field, at) => {
    const known = byField.get(field) ?? found[found.length === fields.length ? at : 0];
    const source: FoundItem['sources'][0] = [
      field,
      { name: `${tag}$${codes}`, tag, codes: { barcode: codes } },
    ];
    return textsOf(field, codes).map((barcode) => ({
      ...known,
      item: { ...known?.item, barcode },
      sources: [source, ...(known?.sources ?? [])],
    }));
  });
  return items.length > 0 ? items : found;
}

/** For the copy at this place among a record's, or for its book. */
export function cellNamed(
  reader: RecordReader,
  { field, tag, codes }: NamedSubfield,
  items: FoundItem[],
  at: number,
): string {
  if (field === 'barcode' && items[at]) return items[at].item.barcode ?? '';
  if (!codes) return reader.record.controls.get(tag) ?? '';
  const fields = reader.fields(tag);
  if (field === 'subjects') return joinSubjects(fields.flatMap((one) => reader.parts(one, codes)));
  const own = items[at]?.sources.find(([one]) => one.tag === tag)?.[0];
  const isPaired = field in ITEM_HEADINGS && fields.length === items.length;
  const source =
    own ?? (isPaired ? fields[at] : fields.find((one) => textsOf(one, codes).length > 0));
  return reader.parts(source, codes).join(' ');
}
