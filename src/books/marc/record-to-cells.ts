import type { DataField } from '../../formats/marc/record.js';
import { joinSubjects } from '../export-format.js';
import { authorsInOwnScript, authorsOf } from './authors.js';
import { type RecordReader, textsOf } from './record-reader.js';

const SUBJECT_TAGS = ['600', '610', '611', '630', '650', '651', '653'];
// German records have such terms as (Produktform)Hardback among their keywords.
const TRADE_CODE = /^\([^()]+\)/;
export const NO_PUBLISHER = /^(?:s\. ?n\.?|publisher not identified)$/i;
const PAGES =
  /(?<![\d-])(\d{1,10})\]?,? ?(?:\[\d+\] ?)?(?:unnumbered )?(?:p\b|pp\b|p[aá]g|s\b|seiten|leaves|bl\b|с\.|页|頁)/gi;
export const YEAR = /(?<!\d)\d{4}(?!\d)/;

/** Where 264 is about publication, and not printing or copyright. */
const imprints = (reader: RecordReader) =>
  reader
    .fields('264', '260')
    .filter(({ tag, indicators }) => tag === '260' || !/^.[234]/.test(indicators));

/** Positions in field 008. */
const fixed = ({ record }: RecordReader, from: number, to: number): string =>
  record.controls.get('008')?.slice(from, to) ?? '';

function publisher(reader: RecordReader): string {
  const name = reader.first(imprints(reader), 'b');
  return NO_PUBLISHER.test(name) ? '' : name;
}

function year(reader: RecordReader): string {
  if (reader.isOwn) return reader.first(imprints(reader), 'c');
  const [date = ''] = imprints(reader).flatMap((field) => textsOf(field, 'c'));
  const [printed, coded] = [date, fixed(reader, 7, 11).replace(/9999|0000/, '')].map(
    (text) => YEAR.exec(text)?.[0],
  );
  // A year of another calendar, or a misprint, is followed by the right one in brackets.
  const [, corrected] = /\d\D{0,5}\[(?:i\. ?e\.,? )?(\d{4})/.exec(date) ?? [];
  const isOfOtherCalendar = Number(printed) < 1450 || Number(printed) > 2100;
  if (coded && (isOfOtherCalendar || (corrected && date.includes(coded)))) return coded;
  return (
    corrected ?? printed ?? coded ?? YEAR.exec(reader.first(reader.fields('264'), 'c'))?.[0] ?? ''
  );
}

/** Only a number of pages: "2 v." and "1 volume (unpaged)" give none. */
export function pagesIn(field: DataField | undefined): string {
  const extent = textsOf(field, 'af').join(' ').slice(0, 200);
  const counts = [...extent.matchAll(PAGES)].map(([, count]) => Number(count));
  return counts.length > 0 ? String(Math.max(...counts)) : '';
}

/** Field 856 mostly links to other things than a cover. */
function image(reader: RecordReader): string {
  const cover = reader
    .fields('856')
    .find((field) => /\bcover\b|^image\/|thumbnail/im.test(textsOf(field, '3qyz').join('\n')));
  return textsOf(cover, 'u')[0] ?? '';
}

function subjects(reader: RecordReader): string {
  const headings = reader.fields(...SUBJECT_TAGS).flatMap((field) => {
    if (field.tag === '653')
      return reader.parts(field, 'a').filter((term) => reader.isOwn || !TRADE_CODE.test(term));
    const topic = reader.tidy(textsOf(field, 'abcdt').join(' '));
    return topic ? [topic, ...reader.parts(field, 'vxyz')].join(' -- ') : [];
  });
  return joinSubjects([...new Set(headings)]);
}

function language(reader: RecordReader): string {
  const code = fixed(reader, 35, 38);
  if (/^(?!und|zxx)[a-z]{3}$/.test(code)) return code;
  const listed = reader.first(reader.fields('041'), 'a').slice(0, 3);
  return reader.isOwn ? reader.first(reader.fields('546'), 'a') : listed;
}

const series = (reader: RecordReader) => reader.fields('490', '440', '830').slice(0, 1);

/** How each cell of a book's row is read, by its heading. */
export const BOOK_CELLS = {
  // The number and name of a part are all that tells some books apart.
  title: (reader) => reader.parts(reader.fields('245')[0], 'anp').join('. '),
  subtitle: (reader) => reader.first(reader.fields('245'), 'b'),
  author: authorsOf,
  publisher,
  year,
  pages: (reader) => pagesIn(reader.fields('300')[0]),
  isbn: (reader) =>
    reader
      .fields('020')
      .flatMap((field) => textsOf(field, 'a'))
      .join(';'),
  genre: (reader) => reader.first(reader.fields('655'), 'a'),
  image,
  description: (reader) =>
    reader
      .fields('520')
      .map((field) => textsOf(field, 'ab').join(' '))
      .join(reader.isOwn ? '' : '\n'),
  subjects,
  series: (reader) => reader.first(series(reader), 'a'),
  'series number': (reader) => reader.first(series(reader), 'v'),
  edition: (reader) => reader.first(reader.fields('250'), 'a'),
  language,
  'script title': (reader) =>
    reader.parts(reader.inOwnScript(reader.fields('245')[0]), 'anpb').join(' : '),
  'script author': authorsInOwnScript,
} satisfies Record<string, (reader: RecordReader) => string>;

export const BOOK_TAGS =
  /^(020|041|1[01][01]|245|250|26[04]|300|4[49]0|520|6([01][01]|30|5[0135])|7[012][01]|830|880)$/;
