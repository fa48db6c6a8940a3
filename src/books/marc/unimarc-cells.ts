// UNIMARC, and the Chinese formats that follow it, number their fields otherwise than MARC 21.
import { fullName } from '../../core/text/full-name.js';
import type { DataField } from '../../formats/marc/record.js';
import { joinSubjects } from '../export-format.js';
import { type RecordReader, textsOf } from './record-reader.js';
import { type BOOK_CELLS, NO_PUBLISHER, pagesIn, YEAR } from './record-to-cells.js';

// The code for an author, or the word that Chinese records have in its place.
const AUTHOR_ROLE = /^070|[著撰]|^[作文]/;
const FOREWORD_ROLE = /^0(75|80)|[序跋]/;

export const UNIMARC_TAGS = /^(010|073|10[01]|20[05]|21[045]|225|330|6(0[0-8]|10)|7[01][012])$/;

const rolesOf = (field: DataField): string[] => textsOf(field, '4').map((role) => role.trim());

const wroteOnlyForeword = (field: DataField): boolean =>
  rolesOf(field).length > 0 && rolesOf(field).every((role) => FOREWORD_ROLE.test(role));

function authors(reader: RecordReader): string {
  const named = reader
    .fields('700', '701', '702', '710', '711')
    .filter((field) => !wroteOnlyForeword(field));
  const isAuthor = (field: DataField): boolean =>
    rolesOf(field).length > 0
      ? rolesOf(field).some((role) => AUTHOR_ROLE.test(role))
      : field.tag !== '702';
  const names = (named.some(isAuthor) ? named.filter(isAuthor) : named).map((field) =>
    field.tag < '710'
      ? fullName(reader.first([field], 'a'), reader.first([field], 'b'))
      : reader.parts(field, 'ab').join('. '),
  );
  return [...new Set(names)].join(', ') || reader.first(reader.fields('200'), 'f');
}

/** Where 214 is about publication, and not printing or copyright. */
const imprints = (reader: RecordReader): DataField[] =>
  reader
    .fields('214', '210')
    .filter(({ tag, indicators }) => tag === '210' || !/^.[234]/.test(indicators));

const firstIn = (tag: string, code: string) => (reader: RecordReader) =>
  reader.first(reader.fields(tag), code);

export const UNIMARC_CELLS: Partial<typeof BOOK_CELLS> = {
  title: (reader) => reader.parts(reader.fields('200')[0], 'ahi').join('. '),
  subtitle: firstIn('200', 'e'),
  author: authors,
  publisher: (reader) => reader.first(imprints(reader), 'c').replace(NO_PUBLISHER, ''),
  year(reader) {
    const coded = textsOf(reader.fields('100')[0], 'a')[0]?.slice(9, 13);
    return (
      YEAR.exec(
        `${reader.first(imprints(reader), 'd')} ${coded?.replace(/9999|0000/, '') ?? ''}`,
      )?.[0] ?? ''
    );
  },
  pages: (reader) => pagesIn(reader.fields('215')[0]),
  isbn: (reader) =>
    reader
      .fields('010', '073')
      .flatMap((field) =>
        textsOf(field, 'a').filter((code) => field.tag === '010' || /^97[89]/.test(code)),
      )
      .join(';'),
  // The BnF's centre for children's books puts codes of its own there, such as JnRoman.
  genre: (reader) =>
    reader.first(
      reader.fields('608').filter((field) => !textsOf(field, '2').includes('CNLJ')),
      'a',
    ),
  description: (reader) =>
    reader
      .fields('330')
      .flatMap((field) => textsOf(field, 'a'))
      .join('\n'),
  subjects(reader) {
    const headings = reader
      .fields('600', '601', '602', '604', '605', '606', '607')
      .map((field) =>
        [reader.parts(field, 'ab').join(', '), ...reader.parts(field, 'jxyz')].join(' -- '),
      );
    const keywords = reader.fields('610').flatMap((field) => reader.parts(field, 'a'));
    return joinSubjects([...new Set([...headings, ...keywords])].filter(Boolean));
  },
  series: firstIn('225', 'a'),
  'series number': firstIn('225', 'v'),
  edition: firstIn('205', 'a'),
  language: firstIn('101', 'a'),
};
