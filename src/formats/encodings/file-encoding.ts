import { isAscii, isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { fail, msg, type Phrase } from '../../core/errors/api-error.js';
import { type Decoder, decoderFor, wideEncoding } from '../../core/text/decode.js';
import { detectEncoding, WESTERN } from './detect-encoding.js';

const CHUNK_BYTES = 64 * 1024;
const SAMPLE_BYTES = 16 * 1024;
const MAX_CELL_BYTES = 400;
// No encoding that is detected uses the bytes between these cells within a character.
const CELLS = /[^\t\r\n,;"]+/g;
// A Latin accent or quote in UTF-8, which may share its cell with a stray byte.
const UTF8_IN_WORD = /(?<=(?<![\x80-\xff])[A-Za-z])(?:\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf])+/g;
// Known to iconv-lite, but no encodings of text.
const NOT_TEXT = /^(base64|hex|binary|internal)$/;
const ALIASES = new Map([
  ['ansi', WESTERN],
  ['utf8bom', 'UTF-8'],
  ['utf8sig', 'UTF-8'],
  ['macroman', 'macintosh'],
  // Files that are called Latin-1 hold the quotes and dashes of Windows.
  ['latin1', WESTERN],
  ['iso88591', WESTERN],
]);
const HOW =
  msg`name its encoding with the option encoding, such as ?encoding=windows-1251, or save it as UTF-8`.orPlainly(
    msg`give its encoding on this page, or save it as UTF-8`,
  );

export interface FileEncoding {
  name: string;
  decoder(): Decoder;
  /** Whether U+FFFD in the text stands for bytes that could not be read. */
  canFail?: boolean;
  remark?: Phrase;
}

const byName = (name: string): FileEncoding => ({
  name,
  // GB 18030 holds all of GBK.
  decoder: () => iconv.getDecoder(name === 'GBK' ? 'gb18030' : name),
  canFail: true,
});

export function encodingNamed(given: string): FileEncoding {
  const letters = given.toLowerCase().replace(/[^a-z\d]/g, '');
  const name = ALIASES.get(letters) ?? given;
  if (!NOT_TEXT.test(letters) && /^[\w .-]+$/.test(name) && iconv.encodingExists(name))
    return byName(name);
  throw fail.unreadable`The encoding ${JSON.stringify(given)} is not known; try utf-8, windows-1250, windows-1251, windows-1252, gbk, big5, shift_jis or euc-kr`;
}

/** Goes through the whole file, as the first telling byte may be its last. */
async function survey(file: FileHandle) {
  const found = { utf8Cells: 0, otherCells: 0, sample: [] as Buffer[] };
  const seen = new Set<string>();
  const buffer = Buffer.alloc(CHUNK_BYTES);
  for (let position = 0, sampled = 0; sampled < SAMPLE_BYTES;) {
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
    if (bytesRead === 0) break;
    const whole = bytesRead < CHUNK_BYTES ? 0 : buffer.findLastIndex((byte) => byte < 0x30) + 1;
    const chunk = buffer.subarray(0, whole || bytesRead);
    position += chunk.length;
    if (isAscii(chunk)) continue;
    if (isUtf8(chunk)) {
      // Counting them exactly would slow the usual file down.
      found.utf8Cells += Math.ceil((chunk.length - chunk.toString().length) / 16);
      continue;
    }
    for (const [written] of chunk.toString('latin1').matchAll(CELLS)) {
      const text = written.replace(UTF8_IN_WORD, 'e');
      if (text !== written) found.utf8Cells++;
      const first = text.search(/[\x80-\xff]/);
      if (first < 0) continue;
      const cell = Buffer.from(text, 'latin1');
      const isValid = isUtf8(cell);
      found[isValid ? 'utf8Cells' : 'otherCells']++;
      if (isValid || seen.has(text) || sampled >= SAMPLE_BYTES) continue;
      seen.add(text);
      const start = Math.max(0, first - MAX_CELL_BYTES / 4);
      const end = text.indexOf(' ', start + MAX_CELL_BYTES);
      const part = cell.subarray(start, Math.min(end < 0 ? Infinity : end, start + SAMPLE_BYTES));
      found.sample.push(part);
      sampled += part.length;
    }
  }
  return found;
}

/** A byte-order mark goes first, then the caller's word, then what the text looks like. */
export async function encodingOf(
  file: FileHandle,
  head: Buffer,
  given?: string | null,
): Promise<FileEncoding> {
  const asked = given ? encodingNamed(given) : undefined;
  const unicode = (name: string): FileEncoding => ({ name, decoder: () => decoderFor(head) });
  const wide = wideEncoding(head);
  if (wide)
    return asked && /^utf.?(16|32).?[lb]e$/i.test(asked.name) ? asked : unicode(wide.toUpperCase());
  const { utf8Cells, otherCells, sample } = await survey(file);
  const isMarked = head.toString('hex', 0, 3) === 'efbbbf';
  if (asked && !isMarked) {
    const isMistaken = utf8Cells > otherCells && !/^utf.?8$/i.test(asked.name);
    return isMistaken
      ? { ...asked, remark: msg`The file was read as ${asked.name}, but looks like UTF-8` }
      : asked;
  }
  if (otherCells === 0) return unicode('UTF-8');

  const { encoding, readings } = detectEncoding(sample);
  const remark = readings
    ? msg`The file's encoding is in doubt: ${readings}. If it was misread, ${HOW}`
    : undefined;
  if (isMarked || utf8Cells >= otherCells) {
    const isWestern = encoding === WESTERN;
    return {
      ...unicode('UTF-8'),
      remark: isWestern
        ? remark
        : msg`Some text is not UTF-8, and may be garbled; save all of the file in one encoding`,
    };
  }
  if (!encoding)
    throw fail.unreadable`The file's encoding is not certain: ${readings ?? ''}. Please ${HOW}`;
  return {
    ...(encoding === WESTERN && utf8Cells > 0 ? unicode(WESTERN) : byName(encoding)),
    remark,
  };
}
