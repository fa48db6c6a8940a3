import { isAscii } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import iconv from 'iconv-lite';
import type { Phrase } from '../../core/languages/phrase.js';
import { encodingNamed, encodingOf, type FileEncoding } from '../encodings/file-encoding.js';
import type { Progress, ReadOptions } from '../tables/table.js';
import { marcEncodingOf } from './marc-encoding.js';
import { UNREADABLE } from './marc8.js';
import { readIso2709, RECORD_START } from './read-iso2709.js';
import { MARC_ELEMENT, readMarcXml } from './read-marcxml.js';
import { MNEMONIC_START, readMnemonic } from './read-mnemonic.js';
import { FIELD_END, type Reading, SUBFIELD_START } from './record.js';

const HEAD_BYTES = 256 * 1024;
const CHUNK_BYTES = 64 * 1024;
const XML_START = /^\s*<[?!\w]/;
const MARC_ROOT = /<[\w.:-]{0,40}(?:OAI-PMH|searchRetrieveResponse)\b|loc\.gov\/MARC21\/slim/;
const BYTE_ORDER_MARKS = new Map([
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]);

export interface MarcFile {
  encoding: string;
  remark?: Phrase;
  readings: (progress: Progress) => AsyncIterable<Reading>;
}

async function* chunksOf(file: FileHandle, progress: Progress): AsyncGenerator<Buffer> {
  const { size } = await file.stat();
  for (let at = 0; at < size; at += CHUNK_BYTES) {
    progress(at / size);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES, at);
    yield buffer.subarray(0, bytesRead);
  }
}

async function* decoded(
  chunks: AsyncIterable<Buffer>,
  encoding: FileEncoding,
): AsyncGenerator<string> {
  const decoder = encoding.decoder();
  for await (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** What the declaration says, unless the bytes are plainly UTF-8. */
export function xmlEncoding(head: Buffer): string {
  const text = head.toString();
  // The head may end inside a character.
  if (!isAscii(head) && !text.slice(0, -1).includes(UNREADABLE)) return 'UTF-8';
  const [, declared = ''] = /^\s*<\?xml[^>]{1,80}encoding=["']([\w-]{1,40})/.exec(text) ?? [];
  return iconv.encodingExists(declared) && !/^utf-?16/i.test(declared) ? declared : 'UTF-8';
}

/** Nothing, unless the file's content is MARC, as ISO 2709, as XML or as MarcEdit's text. */
export async function openMarc(
  file: FileHandle,
  { encoding }: ReadOptions,
): Promise<MarcFile | undefined> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  const head = buffer.subarray(0, bytesRead);
  const marked = BYTE_ORDER_MARKS.get(head.toString('hex', 0, 2));
  const text = iconv.decode(head, marked ?? 'utf-8');
  if (XML_START.test(text)) {
    if (!MARC_ELEMENT.test(text) && !MARC_ROOT.test(text)) return undefined;
    const chosen = encodingNamed(marked ?? encoding ?? xmlEncoding(head));
    return {
      encoding: chosen.name,
      readings: (progress) => readMarcXml(decoded(chunksOf(file, progress), chosen)),
    };
  }
  if (MNEMONIC_START.test(text)) {
    const chosen = await encodingOf(file, head, encoding);
    return {
      encoding: chosen.name,
      remark: chosen.remark,
      readings: (progress) => readMnemonic(decoded(chunksOf(file, progress), chosen)),
    };
  }
  const hasFields = text.includes(FIELD_END) && text.includes(SUBFIELD_START);
  const start = text.search(RECORD_START);
  // The first record may be the damaged one.
  if (!(start === 0 || (hasFields && (start > 0 || /^\d{5}[a-z]{2}/.test(text))))) return undefined;
  const given = encoding ? encodingNamed(encoding) : undefined;
  const chosen = await marcEncodingOf(
    chunksOf(file, () => undefined),
    given,
  );
  return {
    encoding: chosen.name,
    remark: chosen.remark,
    readings: (progress) => readIso2709(chunksOf(file, progress), chosen),
  };
}
