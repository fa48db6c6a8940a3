import { msg } from '../../core/languages/phrase.js';
import type { MarcEncoding } from './marc-encoding.js';
import {
  DIRECTORY_ENTRY_LENGTH,
  FIELD_END,
  LEADER_LENGTH,
  type MarcRecord,
  MAX_RECORD_SIZE,
  type Reading,
  RECORD_END,
  type Subfield,
  SUBFIELD_START,
  TOO_LONG,
} from './record.js';

/** A leader and the first entry of a directory. */
export const RECORD_START = /\d{5}[a-z ][ -~]{4}[2 ]{2}\d{5}[ -~]{3}[4 ][5 ][ -~]{2}\d{12}/;
const STARTS = new RegExp(RECORD_START, 'g');
const DIRECTORY = /^(?:[\dA-Za-z]{3}\d{9})+$/;
// Line breaks, padding and byte order marks that tools leave between records.
const FILLER = /^[\0- \xef\xbb\xbf]*/;

interface Entry {
  tag: string;
  start: number;
  /** Where the field's terminator stands. */
  end: number;
}

/** A file that was converted to another encoding keeps its old lengths, but its terminators are right. */
function byTerminators(entries: Entry[], raw: string, base: number): Entry[] | undefined {
  let next = base;
  const found = entries
    .toSorted((a, b) => a.start - b.start)
    .map(({ tag }) => {
      const [start, end] = [next, raw.indexOf(FIELD_END, next)];
      next = end < 0 ? Infinity : end + 1;
      return { tag, start, end };
    });
  return next === raw.length ? found : undefined;
}

function entriesOf(raw: string): Entry[] | undefined {
  const base = raw.indexOf(FIELD_END) + 1;
  if (base === 0 || !DIRECTORY.test(raw.slice(LEADER_LENGTH, base - 1))) return undefined;
  const entries: Entry[] = [];
  for (let at = LEADER_LENGTH; at < base - 1; at += DIRECTORY_ENTRY_LENGTH) {
    const start = base + Number(raw.slice(at + 7, at + 12));
    const end = start + Number(raw.slice(at + 3, at + 7)) - 1;
    entries.push({ tag: raw.slice(at, at + 3), start, end });
  }
  const isRight = ({ start, end }: Entry): boolean =>
    raw[start - 1] === FIELD_END && raw.indexOf(FIELD_END, start) === end;
  if (!entries.every(isRight)) return byTerminators(entries, raw, base);
  // Entries that overlap could make a small record decode into a huge one.
  const size = entries.reduce((sum, { start, end }) => sum + end - start, 0);
  return size < raw.length ? entries : undefined;
}

function parse(raw: string, encoding: MarcEncoding): Reading {
  const entries = entriesOf(raw);
  if (!entries)
    return {
      fault: msg`The record is damaged or cut short: its directory does not fit its fields`,
    };
  const bytes = Buffer.from(raw, 'latin1');
  const decode = encoding.decoderOf(bytes);
  const record: MarcRecord = {
    leader: raw.slice(0, LEADER_LENGTH),
    controls: new Map(),
    fields: [],
  };
  for (const { tag, start, end } of entries) {
    const text = decode(bytes.subarray(start, end));
    if (tag.startsWith('00')) {
      record.controls.set(tag, text);
      continue;
    }
    const [indicators = '', ...parts] = text.split(SUBFIELD_START);
    const subfields = parts.map((part): Subfield => [part.charAt(0), part.slice(1)]);
    record.fields.push({ tag, indicators, subfields });
  }
  return { record };
}

/** What stands between two terminators: one record, or more if one has lost its end. */
function* recordsIn(piece: string, encoding: MarcEncoding): Generator<Reading> {
  const raw = piece.replace(FILLER, '');
  let from = 0;
  if (Number(raw.slice(0, 5)) !== raw.length + 1) {
    for (const { index } of raw.matchAll(STARTS)) {
      if (index > from) yield parse(raw.slice(from, index), encoding);
      from = index;
    }
  }
  if (raw) yield parse(raw.slice(from), encoding);
}

/** Finds records by their terminators, so that a wrong length spoils no other record. */
export async function* readIso2709(
  chunks: AsyncIterable<Buffer>,
  encoding: MarcEncoding,
): AsyncGenerator<Reading> {
  let rest = '';
  let isSkipping = false;
  for await (const chunk of chunks) {
    // As Latin-1, each character stands for one byte.
    const pieces = chunk.toString('latin1').split(RECORD_END);
    const last = pieces.pop() ?? '';
    for (const piece of pieces) {
      if (!isSkipping && (rest || piece)) {
        for (const reading of recordsIn(rest + piece, encoding)) yield reading;
      }
      [rest, isSkipping] = ['', false];
    }
    if (!isSkipping) rest += last;
    if (rest.length <= MAX_RECORD_SIZE) continue;
    [rest, isSkipping] = ['', true];
    yield TOO_LONG;
  }
  yield* recordsIn(rest, encoding);
}
