import { SaxesParser } from 'saxes';
import { msg } from '../../core/languages/phrase.js';
import { type MarcRecord, MAX_RECORD_SIZE, type Reading, TOO_LONG } from './record.js';

/** Also matches the escaped records of an SRU reply. */
export const MARC_ELEMENT = /(?:<|&lt;)(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)\b/;
const BOUNDARY = /<!--|<!\[CDATA\[|<(\/?)(?:[\w.-]{1,40}:)?record(?:\s[^<>]{0,2000})?>/g;
const LONGEST_BOUNDARY = 2100;
const SECTION_ENDS = new Map([
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
]);
const CUT_SHORT = { fault: msg`The record is cut short: it lacks its start or end tag` };

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The parser reads no DTD, so any entity but XML's own five is an error. */
function parse(xml: string, mayBePacked = true): Reading | undefined {
  const record: MarcRecord = { leader: '', controls: new Map(), fields: [] };
  const wrapper = { packed: '', isDeleted: false };
  let text = '';
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes: { tag = '', ind1 = '', ind2 = '', status } }) => {
    text = '';
    if (status === 'deleted') wrapper.isDeleted = true;
    if (localName(name) === 'datafield')
      record.fields.push({ tag, indicators: ind1.padEnd(1) + ind2.padEnd(1), subfields: [] });
  });
  parser.on('closetag', ({ name, attributes: { tag = '', code = '' } }) => {
    const element = localName(name);
    if (element === 'subfield') record.fields.at(-1)?.subfields.push([code, text]);
    else if (element === 'controlfield') record.controls.set(tag, text);
    else if (element === 'leader') record.leader = text;
    else if (element === 'recordData') wrapper.packed = text.trim();
  });
  try {
    parser.write(xml).close();
  } catch (error) {
    return {
      fault: msg`The record is not well-formed XML: ${(error as Error).message.slice(0, 100)}`,
    };
  }
  if (record.leader || record.fields.length > 0) return { record };
  if (wrapper.packed && mayBePacked) return parse(wrapper.packed, false);
  // OAI lists withdrawn records by a header alone.
  return wrapper.isDeleted ? undefined : { fault: msg`The record is not MARCXML` };
}

/**
 * Cuts the text at each `record` tag, and gives the innermost records to a parser each. One parser for
 * the whole file could not go on after a mistake, and would hold a text of any length.
 */
class RecordCutter {
  /** The text since the last tag, and how far it has been searched. */
  private text = '';
  private searched = 0;
  private isInRecord = false;
  private isSkipping = false;
  private sectionEnd?: string;

  *take(more: string): Generator<Reading> {
    this.text += more;
    for (let tag = this.nextTag(); tag; tag = this.nextTag()) {
      const isEnd = tag[1] === '/';
      const cut = isEnd ? this.searched : tag.index;
      const reading = this.read(this.text.slice(0, cut), isEnd);
      if (reading) yield reading;
      this.text = this.text.slice(cut);
      this.searched -= cut;
      this.isInRecord = !isEnd;
      this.isSkipping = false;
    }
    if (this.text.length <= MAX_RECORD_SIZE) return;
    if (!this.isSkipping) yield TOO_LONG;
    this.isSkipping = true;
    this.text = this.text.slice(this.searched);
    this.searched = 0;
  }

  *end(): Generator<Reading> {
    if (!this.isSkipping && (this.isInRecord || MARC_ELEMENT.test(this.text))) yield CUT_SHORT;
  }

  private read(xml: string, isEnd: boolean): Reading | undefined {
    if (this.isSkipping) return undefined;
    if (this.isInRecord && isEnd) return parse(xml);
    return MARC_ELEMENT.test(xml.replace(/<!--.*?(?:-->|$)/gs, '')) ? CUT_SHORT : undefined;
  }

  /** Passes over comments and CDATA. */
  private nextTag(): RegExpExecArray | undefined {
    for (;;) {
      if (this.sectionEnd) {
        const end = this.text.indexOf(this.sectionEnd, this.searched);
        if (end < 0) break;
        this.searched = end;
      }
      this.sectionEnd = undefined;
      BOUNDARY.lastIndex = this.searched;
      const found = BOUNDARY.exec(this.text);
      if (!found) break;
      this.searched = BOUNDARY.lastIndex;
      this.sectionEnd = SECTION_ENDS.get(found[0]);
      if (!this.sectionEnd && !found[0].endsWith('/>')) return found;
    }
    this.searched = Math.max(this.searched, this.text.length - LONGEST_BOUNDARY);
    return undefined;
  }
}

/** Reads the records of a collection, or of an OAI or SRU reply. */
export async function* readMarcXml(texts: AsyncIterable<string>): AsyncGenerator<Reading> {
  const cutter = new RecordCutter();
  for await (const text of texts) {
    for (const reading of cutter.take(text)) yield reading;
  }
  yield* cutter.end();
}
