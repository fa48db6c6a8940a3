import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { xmlEncoding } from '../../formats/marc/open-marc.js';
import { readMarcXml } from '../../formats/marc/read-marcxml.js';
import type { Reading } from '../../formats/marc/record.js';
import { headerRule } from '../../formats/tables/header-rule.js';
import { BOOK_VOCABULARY } from '../import/headings.js';
import { recoverIsbn } from '../import/recover-isbn.js';
import { rowToBook } from '../import/row-to-book.js';
import { toIsbn13 } from '../isbn.js';
import { BOOK_HEADINGS, rowsOf } from '../marc/read-catalogue-file.js';
import type { Edition } from './isbn-source.js';

const TOTAL = /<(?:[\w.-]{1,40}:)?numberOfRecords(?:\s[^<>]{0,500})?>\s*(\d+)\s*</;
const DIAGNOSTIC = /info:srw\/diagnostic\/1\/(\d+)/;
// "First record position out of range", which some servers say of no records.
const NO_FIRST_RECORD = '61';

const HEADER = headerRule(BOOK_VOCABULARY).recognise(BOOK_HEADINGS);

/** A catalogue may answer with a related edition, so the record itself must have the ISBN. */
function editionIn(reading: Reading, isbn13: string, thisYear: number): Edition | undefined {
  const cells = rowsOf(reading, 'records', [])[0]?.cells ?? [];
  const isbns = cells[BOOK_HEADINGS.indexOf('isbn')]?.split(';') ?? [];
  if (!HEADER || !isbns.some((text) => toIsbn13(recoverIsbn(text, false) ?? '') === isbn13))
    return undefined;
  const outcome = rowToBook(HEADER, cells, thisYear);
  if ('error' in outcome) return undefined;
  return {
    ...outcome.book,
    details: outcome.book.details ?? null,
    authors: null,
    publishers: null,
    publishDate: null,
  };
}

/** Throws unless the reply either holds the book or plainly does not. */
export async function readSruReply(
  bytes: Buffer,
  isbn13: string,
  thisYear: number,
): Promise<Edition | undefined> {
  const xml = iconv.decode(bytes, xmlEncoding(bytes));
  const [, total] = TOTAL.exec(xml) ?? [];
  const [, diagnostic] = DIAGNOSTIC.exec(xml) ?? [];
  let [read, unread] = [0, 0];
  for await (const reading of readMarcXml(Readable.from([xml]))) {
    const edition = editionIn(reading, isbn13, thisYear);
    if (edition) return edition;
    if ('fault' in reading) unread++;
    else read++;
  }
  if (diagnostic && diagnostic !== NO_FIRST_RECORD)
    throw new Error(`The answer is SRU diagnostic ${diagnostic}`);
  if (total === undefined) throw new Error('The answer is no SRU reply');
  if (unread > 0 || (Number(total) > 0 && read === 0))
    throw new Error('The answer holds records that are not MARCXML');
  return undefined;
}
