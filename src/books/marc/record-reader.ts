import type { DataField, MarcRecord } from '../../formats/marc/record.js';
import { withoutPunctuation } from './punctuation.js';

/** In 003, marks a record of our own, which has no punctuation to strip. */
export const OWN_SOURCE = 'library-api';

// Some systems bracket a leading article with control characters or with << and >>, so that sorting skips it.
const NON_SORTING = /[\x88\x89\x98\x9c]|^<<(?=[^<>]{1,12}>>)|(?<=^<<[^<>]{1,12})>>/g;

const NOT_LATIN = /[^\P{L}\p{sc=Latin}\p{Lm}]|\ufffd/u;

export const textsOf = (field: DataField | undefined, codes: string): string[] =>
  (field?.subfields ?? [])
    .filter(([code, text]) => code && text && codes.includes(code))
    .map(([, text]) => text);

/** Finds a record's fields by tag, and gives their text as a reader would write it. */
export class RecordReader {
  readonly isOwn: boolean;
  readonly isUnimarc: boolean;
  private readonly byTag = new Map<string, DataField[]>();

  constructor(readonly record: MarcRecord) {
    this.isOwn = record.controls.get('003') === OWN_SOURCE && record.leader[18] === 'c';
    for (const field of record.fields) {
      const others = this.byTag.get(field.tag);
      if (others) others.push(field);
      else this.byTag.set(field.tag, [field]);
    }
    this.isUnimarc = this.byTag.has('200') && !this.byTag.has('245');
  }

  /** In the order of the tags given. */
  fields(...tags: string[]): DataField[] {
    let found: DataField[] = [];
    for (const tag of tags) found = found.concat(this.byTag.get(tag) ?? []);
    return found;
  }

  /** The same field in its own script, from 880. */
  inOwnScript(field: DataField | undefined): DataField | undefined {
    const [number] = /(?<=^880-)\d+/.exec(textsOf(field, '6').join()) ?? [];
    if (!field || !number) return undefined;
    const linked = this.fields('880').filter((other) =>
      textsOf(other, '6')[0]?.startsWith(`${field.tag}-${number}`),
    );
    const isInScript = (one: DataField): boolean => NOT_LATIN.test(textsOf(one, 'ab').join());
    // Beside a field that is in its own script already, 880 holds a reading.
    const other = this.isOwn ? linked[0] : isInScript(field) ? undefined : linked.find(isInScript);
    return other && { ...other, tag: field.tag };
  }

  tidy(text: string): string {
    return this.isOwn ? text : withoutPunctuation(text.replace(NON_SORTING, '').trim());
  }

  parts(field: DataField | undefined, codes: string): string[] {
    return textsOf(field, codes)
      .map((text) => this.tidy(text))
      .filter(Boolean);
  }

  /** The first such subfield that any of the fields has. */
  first(fields: DataField[], code: string): string {
    for (const field of fields) {
      const [text] = this.parts(field, code);
      if (text) return text;
    }
    return '';
  }
}
