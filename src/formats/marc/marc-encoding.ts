// Leaders are often wrong, and one record has too few accents to tell, so the bytes of the whole file decide.

import { isAscii, isUtf8 } from 'node:buffer';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { detectEncoding, WESTERN } from '../encodings/detect-encoding.js';
import { encodingNamed, type FileEncoding } from '../encodings/file-encoding.js';
import { decodeMarc8, ESCAPE, ISO_5426, UNREADABLE, withoutReferences } from './marc8.js';
import { FIELD_END, MAX_RECORD_SIZE, RECORD_END, SUBFIELD_START } from './record.js';

export type Decode = (field: Buffer) => string;

export interface MarcEncoding {
  name: string;
  remark?: Phrase;
  /** Valid UTF-8 is no accident, so such a record is read as that in any file. */
  decoderOf(record: Buffer): Decode;
}

interface Legacy {
  name: string;
  decode: Decode;
  remark?: Phrase;
}

const ENOUGH_TEXTS = 2000;
const asUtf8: Decode = (field) => field.toString();
const asAscii: Decode = (field) => withoutReferences(field.toString('latin1'));
const MARC8: Legacy = { name: 'MARC-8', decode: (field) => decodeMarc8(field) };

// An escape, or an everyday accent before its letter. Those that Latin-1 would read as "ão" and "än" prove nothing.
const LIKE_MARC8 =
  /[^\n -\xff]|[\xe1\xe2\xe5\xe8][aeiouAEIOU]|\xe3[aeiu]|\xe4[ao]|\xf0c|\xeb.\xec/g;
// A byte that it does not use, an accent on no letter, or one on a letter that never takes it.
const UNLIKE_MARC8 =
  /[\x80-\x87\x8a-\x8c\x8f-\x9f\xc9-\xdf\xfc\xfd]|[\xe0\xe5-\xfe](?![A-Za-z\xa1-\xfe])|[\xe0\xe1\xe8][b-df-gj-mp-sv]|\xe4[b-df-hj-mp-t]|\xe9[bfmpqv]|[\xed\xef\xf6\xfa][a-z]|\xf1[b-df-z]/g;
const LIKE_ISO_5426 = /[\xc1-\xc3\xc8\xc9][aeiouAEIOU]|\xd0[cC]/g;

function codePage(encoding: FileEncoding): Legacy {
  const decode: Decode = (field) => {
    const decoder = encoding.decoder();
    return decoder.write(field) + (decoder.end() ?? '');
  };
  return { name: encoding.name, decode };
}

function isMostlyUtf8(record: Buffer): boolean {
  const others = record.toString().match(/[\u0080-\uffff]/g) ?? [];
  return others.filter((character) => character === UNREADABLE).length * 2 <= others.length;
}

const saysUtf8 = (record: Buffer): boolean => record.toString('latin1', 9, 10) === 'a';

/** Counts the records beyond ASCII, and gathers the subfields of those that are not UTF-8. */
async function survey(chunks: AsyncIterable<Buffer>) {
  const found = {
    utf8: 0,
    others: 0,
    texts: [] as string[],
    saysUtf8: undefined as boolean | undefined,
  };
  let rest = '';
  for await (const chunk of chunks) {
    found.saysUtf8 ??= saysUtf8(chunk);
    const pieces = (rest + chunk.toString('latin1')).split(RECORD_END);
    rest = (pieces.pop() ?? '').slice(-MAX_RECORD_SIZE);
    for (const piece of pieces) {
      const record = Buffer.from(piece, 'latin1');
      const hasEscapes = record.includes(ESCAPE);
      if (!hasEscapes && isAscii(record)) continue;
      const isOther = hasEscapes || !(isUtf8(record) || isMostlyUtf8(record));
      found[isOther ? 'others' : 'utf8']++;
      const parts = isOther
        ? piece.replaceAll(FIELD_END, SUBFIELD_START).split(SUBFIELD_START)
        : [];
      for (const part of parts) if (/[^ -~]/.test(part)) found.texts.push(part.slice(1, 400));
    }
    if (found.texts.length >= ENOUGH_TEXTS) break;
  }
  return found;
}

function legacyOf(texts: string[], isMislabelled: boolean): Legacy {
  const sample = texts.slice(0, ENOUGH_TEXTS).join('\n');
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const [like, unlike] = [count(LIKE_MARC8), count(UNLIKE_MARC8)];
  const doubt = (name: string): Phrase =>
    msg`The file was read as ${name}, which its leaders do not confirm; if its letters are wrong, give the encoding option`.orPlainly(
      msg`The file was read as ${name}; if its letters are wrong, try another encoding`,
    );
  if (count(LIKE_ISO_5426) > count(/[\xa1-\xff]/g) / 2)
    return { name: 'ISO 5426', decode: (field) => decodeMarc8(field, ISO_5426) };
  if (like >= unlike * 2 && (like > 0 || !isMislabelled)) {
    const isSure = !isMislabelled && (like > 0 || !/[\xe0-\xff]/.test(sample));
    return isSure ? MARC8 : { ...MARC8, remark: doubt(MARC8.name) };
  }
  const { encoding = WESTERN } = detectEncoding(
    texts.slice(0, 300).map((text) => Buffer.from(text, 'latin1')),
  );
  return { ...codePage(encodingNamed(encoding)), remark: doubt(encoding) };
}

/** `given` is the caller's word for what is not UTF-8. */
export async function marcEncodingOf(
  chunks: AsyncIterable<Buffer>,
  given?: FileEncoding,
): Promise<MarcEncoding> {
  const found = await survey(chunks);
  const isMainlyUtf8 =
    found.utf8 + found.others === 0 ? Boolean(found.saysUtf8) : found.utf8 > found.others;
  const legacy = given
    ? codePage(given)
    : found.others > 0
      ? legacyOf(found.texts, Boolean(found.saysUtf8))
      : MARC8;
  return {
    name: isMainlyUtf8 ? 'UTF-8' : legacy.name,
    remark: legacy.remark,
    decoderOf(record) {
      if (isAscii(record))
        return record.includes(ESCAPE) ? MARC8.decode : saysUtf8(record) ? asUtf8 : asAscii;
      return isUtf8(record) || (isMainlyUtf8 && !given && isMostlyUtf8(record))
        ? asUtf8
        : legacy.decode;
    },
  };
}
