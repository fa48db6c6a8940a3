import type { DataField, MarcRecord } from '../../formats/marc/record.js';
import { dataField, MAX_RECORD_BYTES, sizeOf } from '../../formats/marc/write-marc.js';
import type { Book } from '../books.dto.js';
import { nonfilingOf } from './nonfiling.js';
import { OWN_SOURCE } from './record-reader.js';

// A new record of a printed book, in UTF-8, abbreviated, and without punctuation.
const LEADER = '00000nam a22000003c 4500';
// The rest is for the leader and the control fields.
const ROOM = MAX_RECORD_BYTES - 500;
const ROOM_FOR_AN_ITEM = 10_100;
// A long description takes several fields, each of which fits however many bytes its characters take.
const DESCRIPTION_PARTS = /.{1,2400}/gsu;

const isCode = (language = ''): boolean => /^(?!und|zxx)[a-z]{3}$/.test(language);

/** Field 008: today's date, the year and the language. A bar stands for "not coded". */
function fixedData({ year, details }: Book): string {
  // eslint-disable-next-line no-restricted-syntax -- it decides nothing
  const today = new Date().toISOString().slice(2, 10).replaceAll('-', '');
  const dates = year && /^\d{4}$/.test(year) ? `s${year}    ` : 'nuuuuuuuu';
  const language = isCode(details?.language) ? details?.language : undefined;
  return `${today}${dates}xx ${'|'.repeat(17)}${language ?? 'und'} d`;
}

function describe(book: Book): DataField[] {
  const { description, subjects = [], series, volume, edition, language } = book.details ?? {};
  const { scriptTitle, scriptAuthor } = book.details ?? {};
  const indicators = `${book.author ? 1 : 0}${nonfilingOf(book.title, language)}`;
  return [
    dataField('020', '  ', { a: book.isbn?.replaceAll('-', '') }),
    // As it stands, since nothing says which of its words is a surname.
    dataField('100', '0 ', { a: book.author, 6: scriptAuthor && '880-01' }),
    dataField('245', indicators, { a: book.title, b: book.subtitle, 6: scriptTitle && '880-02' }),
    dataField('250', '  ', { a: edition }),
    dataField('264', ' 1', { b: book.publisher, c: book.year }),
    dataField('300', '  ', { a: book.pages ? `${book.pages} pages` : null }),
    dataField('490', '0 ', { a: series, v: volume }),
    ...(description?.match(DESCRIPTION_PARTS) ?? []).map((a) => dataField('520', '  ', { a })),
    dataField('546', '  ', { a: isCode(language) ? null : language }),
    ...subjects.map((a) => dataField('653', '  ', { a })),
    dataField('655', ' 4', { a: book.gender }),
    dataField('856', '42', { u: book.image, 3: book.image && 'Cover image' }),
    dataField('880', '0 ', { a: scriptAuthor, 6: scriptAuthor && '100-01' }),
    dataField('880', `${indicators.charAt(0)}0`, { a: scriptTitle, 6: scriptTitle && '245-02' }),
  ].flat();
}

/** One record, or several of the same book if its copies are too many for one. */
export function toRecords(book: Book, holdings: DataField[] = []): MarcRecord[] {
  let bookSize = 0;
  const described = describe(book).filter((field) => {
    const size = bookSize + sizeOf(field);
    if (size > ROOM - ROOM_FOR_AN_ITEM) return false;
    bookSize = size;
    return true;
  });
  const groups: DataField[][] = [[]];
  let size = bookSize;
  for (const holding of holdings) {
    size += sizeOf(holding);
    if (size > ROOM) {
      groups.push([]);
      size = bookSize + sizeOf(holding);
    }
    groups.at(-1)?.push(holding);
  }
  const controls = new Map([
    ['001', book.id],
    ['003', OWN_SOURCE],
    ['008', fixedData(book)],
  ]);
  return groups.map((group) => ({
    leader: LEADER,
    controls,
    fields: [...described, ...group].sort((a, b) => Number(a.tag) - Number(b.tag)),
  }));
}
