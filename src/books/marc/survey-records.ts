import type { MarcFile } from '../../formats/marc/open-marc.js';
import type { DataField } from '../../formats/marc/record.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { MAX_VALUES } from '../../imports/columns/file-column.js';
import { codesReadBy, type FoundItem } from './items.js';
import type { NamedSubfield } from './named-subfields.js';
import { RecordReader } from './record-reader.js';
import { BOOK_TAGS } from './record-to-cells.js';
import { UNIMARC_TAGS } from './unimarc-cells.js';

const SAMPLE_RECORDS = 1000;
const MAX_SUBFIELDS = 300;

/** From a file's first records: its layout's name, and the first values of each subfield that is not read. */
export async function surveyRecords(
  marc: MarcFile,
  copiesOf: (reader: RecordReader) => FoundItem[],
  named: NamedSubfield[],
) {
  const subfields = new Map<string, string[]>();
  const dialects = new Set<string>();
  let [records, format] = [0, 'MARC 21'];
  for await (const reading of inSlices(marc.readings(() => undefined))) {
    if (++records > SAMPLE_RECORDS) break;
    if ('fault' in reading) continue;
    const reader = new RecordReader(reading.record);
    if (reader.isUnimarc) format = 'UNIMARC';
    const read = new Map<DataField, string>();
    for (const [field, dialect] of copiesOf(reader).flatMap(({ sources }) => sources)) {
      read.set(field, (read.get(field) ?? '') + codesReadBy(dialect));
      dialects.add(dialect.name);
    }
    for (const field of reading.record.fields) {
      if (
        (reader.isUnimarc ? UNIMARC_TAGS : BOOK_TAGS).test(field.tag) ||
        !/^\d{3}$/.test(field.tag)
      )
        continue;
      const codes =
        (read.get(field) ?? '') +
        named.flatMap((one) => (one.tag === field.tag ? one.codes : [])).join('');
      for (const [code, text] of field.subfields) {
        const name = `${field.tag}$${code}`;
        if (!/^[a-z\d]$/.test(code) || codes.includes(code)) continue;
        if (!subfields.has(name) && subfields.size < MAX_SUBFIELDS) subfields.set(name, []);
        const values = subfields.get(name);
        if (values && values.length < MAX_VALUES) values.push(text.slice(0, 100));
      }
    }
  }
  const name = dialects.size > 0 ? `${format} (${[...dialects].join(', ')})` : format;
  return { name, subfields: new Map([...subfields].sort(([a], [b]) => a.localeCompare(b))) };
}
