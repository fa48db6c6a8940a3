import { isAscii, isUtf8 } from 'node:buffer';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { encodingNamed, type FileEncoding } from '../encodings/file-encoding.js';
import { decodeMarc8, ESCAPE, UNREADABLE, withoutReferences } from './marc8.js';

export interface Decoding {
  name: string;
  decode: (field: Buffer) => string;
  doubt?: Phrase;
}

const UTF8: Decoding = { name: 'UTF-8', decode: (field) => field.toString() };
const MARC8: Decoding = { name: 'MARC-8', decode: decodeMarc8 };
const ASCII: Decoding = {
  ...MARC8,
  decode: (field) => withoutReferences(field.toString('latin1')),
};

function codePage(encoding: FileEncoding): Decoding {
  const decode = (field: Buffer): string => {
    const decoder = encoding.decoder();
    return decoder.write(field) + (decoder.end() ?? '');
  };
  return { name: encoding.name, decode };
}

// A byte that Extended Latin does not use, an accent on no letter, or one on a letter that never takes it.
const NOT_MARC8 =
  /[\x80-\x87\x8f-\x9f\xc9-\xdf\xfc\xfd]|[\xe0\xe5-\xfe][^A-Za-z\xa1-\xfe]|[\xe0\xe1\xe8][b-df-gj-mp-sv]|\xe4[b-df-hj-mp-t]|\xe9[bfmpqv]/;

function isMostlyUtf8(record: Buffer): boolean {
  const others = record.toString().match(/[\u0080-\uffff]/g) ?? [];
  return others.filter((character) => character === UNREADABLE).length * 2 <= others.length;
}

/** Goes by the record's bytes, as its leader is often wrong. `encoding` is for one that is not UTF-8. */
export function decodingOf(record: Buffer, encoding?: FileEncoding): Decoding {
  const saysUtf8 = record.toString('latin1', 9, 10) === 'a';
  const hasEscapes = record.includes(ESCAPE);
  if (isAscii(record)) return hasEscapes ? MARC8 : saysUtf8 ? UTF8 : ASCII;
  if (isUtf8(record)) return UTF8;
  if (encoding) return codePage(encoding);
  if (hasEscapes) return MARC8;
  if (isMostlyUtf8(record)) return UTF8;
  const doubt = (name: string): Phrase =>
    msg`The record was read as ${name}, which its leader does not say; if its letters are wrong, give the encoding option`;
  if (NOT_MARC8.test(record.toString('latin1')))
    return { ...codePage(encodingNamed('windows-1252')), doubt: doubt('Windows-1252') };
  return saysUtf8 ? { ...MARC8, doubt: doubt('MARC-8') } : MARC8;
}
