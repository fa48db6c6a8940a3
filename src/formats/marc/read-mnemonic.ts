// MarcEdit's .mrk: a line for each field, such as =245  10$aEmma, and a backslash for a blank.
import { msg } from '../../core/languages/phrase.js';
import { withoutMnemonics } from './mnemonics.js';
import {
  type MarcRecord,
  MAX_RECORD_SIZE,
  type Reading,
  type Subfield,
  TOO_LONG,
} from './record.js';

export const MNEMONIC_START = /^\s*=(LDR|\d{3}) {1,2}[^\t\r\n]{2}/;
const FIELD = /^=(\w{3}) {1,2}(.*)$/s;

const withBlanks = (text: string): string => text.replaceAll('\\', ' ');

function parse(lines: string[]): Reading {
  const record: MarcRecord = { leader: '', controls: new Map(), fields: [] };
  // A line that starts no field goes on with the last.
  for (const line of lines.join('\n').split(/\n(?==\w{3} )/)) {
    const [, tag, data = ''] = FIELD.exec(line.replaceAll('\n', ' ')) ?? [];
    if (!tag) return { fault: msg`The record has a line that starts no field, such as =245` };
    if (tag === 'LDR' || tag === '000') record.leader = withBlanks(data);
    else if (tag.startsWith('00')) record.controls.set(tag, withoutMnemonics(withBlanks(data)));
    else {
      const [indicators = '', ...parts] = data.split('$');
      const subfields = parts.map((part): Subfield => [
        part.charAt(0),
        withoutMnemonics(part.slice(1)),
      ]);
      record.fields.push({ tag, indicators: withBlanks(indicators).padEnd(2), subfields });
    }
  }
  return { record };
}

/** A line that is longer than any record is cut. */
async function* linesOf(texts: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  for await (const text of texts) {
    // A line break of two characters may lie across two texts.
    const lines = (rest + text).split(/\r\n|\n|\r(?!$)/);
    rest = (lines.pop() ?? '').slice(0, MAX_RECORD_SIZE + 1);
    yield lines;
  }
  yield [rest.trimEnd(), ''];
}

/** A record ends at a blank line, or at the next leader. */
export async function* readMnemonic(texts: AsyncIterable<string>): AsyncGenerator<Reading> {
  let [lines, size]: [string[], number] = [[], 0];
  for await (const batch of linesOf(texts)) {
    for (const line of batch) {
      const isBlank = !line.trim();
      if (size > 0 && (isBlank || line.startsWith('=LDR'))) {
        yield size > MAX_RECORD_SIZE ? TOO_LONG : parse(lines);
        [lines, size] = [[], 0];
      }
      if (!isBlank && (size += line.length) <= MAX_RECORD_SIZE) lines.push(line);
    }
  }
}
