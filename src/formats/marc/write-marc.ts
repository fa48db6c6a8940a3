import {
  type DataField,
  DIRECTORY_ENTRY_LENGTH,
  FIELD_END,
  LEADER_LENGTH,
  type MarcRecord,
  RECORD_END,
  type Subfield,
  SUBFIELD_START,
} from './record.js';

export const MARC_FORMATS = ['marc', 'marcxml'] as const;
export type MarcFormat = (typeof MARC_FORMATS)[number];

// What the digits of ISO 2709's directory and leader can count.
const MAX_FIELD_BYTES = 9999;
export const MAX_RECORD_BYTES = 99_999;
const FORBIDDEN = /[\p{Cc}\p{Cs}\ufffe\uffff]+/gu;
const XML_START =
  '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n';

const digits = (number: number, length: number): string => String(number).padStart(length, '0');
const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function cut(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

/**
 * A field that either format can hold, or none if no subfield has text. Control characters become
 * spaces, and a field that is too long is cut.
 */
export function dataField(
  tag: string,
  indicators: string,
  texts: Record<string, string | null | undefined>,
): DataField[] {
  const subfields: Subfield[] = [];
  let room = MAX_FIELD_BYTES - indicators.length - FIELD_END.length;
  // An object lists its numeric keys first, and MARC its numeric codes last, but for the link in $6.
  const rankOf = ([code]: [string, unknown]): number => (code === '6' ? -1 : Number(code <= '9'));
  const filled = Object.entries(texts).filter(([, given]) => given);
  for (const [code, given] of filled.sort((a, b) => rankOf(a) - rankOf(b))) {
    const text = cut(given?.replace(FORBIDDEN, ' ') ?? '', Math.max(room - 2, 0));
    if (!text) continue;
    subfields.push([code, text]);
    room -= 2 + Buffer.byteLength(text);
  }
  return subfields.length > 0 ? [{ tag, indicators, subfields }] : [];
}

const contentOf = ({ indicators, subfields }: DataField): string =>
  indicators + subfields.map(([code, text]) => SUBFIELD_START + code + text).join('');

/** The bytes that a field adds to a record in ISO 2709. */
export const sizeOf = (field: DataField): number =>
  DIRECTORY_ENTRY_LENGTH + Buffer.byteLength(contentOf(field)) + FIELD_END.length;

function toIso2709({ leader, controls, fields }: MarcRecord): string {
  let [directory, data, size] = ['', '', 0];
  for (const [tag, text] of [
    ...controls,
    ...fields.map((field) => [field.tag, contentOf(field)] as const),
  ]) {
    const length = Buffer.byteLength(text) + FIELD_END.length;
    directory += tag + digits(length, 4) + digits(size, 5);
    data += text + FIELD_END;
    size += length;
  }
  const base = LEADER_LENGTH + directory.length + FIELD_END.length;
  const counted =
    digits(base + size + 1, 5) + leader.slice(5, 12) + digits(base, 5) + leader.slice(17);
  return counted + directory + FIELD_END + data + RECORD_END;
}

function toXml({ leader, controls, fields }: MarcRecord): string {
  const lines = [`<leader>${leader}</leader>`];
  for (const [tag, text] of controls)
    lines.push(`<controlfield tag="${tag}">${escaped(text)}</controlfield>`);
  for (const { tag, indicators, subfields } of fields) {
    const content = subfields.map(
      ([code, text]) => `<subfield code="${code}">${escaped(text)}</subfield>`,
    );
    lines.push(
      `<datafield tag="${tag}" ind1="${indicators.charAt(0)}" ind2="${indicators.charAt(1)}">${content.join('')}</datafield>`,
    );
  }
  return `<record>\n  ${lines.join('\n  ')}\n</record>\n`;
}

/** One batch of a file, in UTF-8. Each record must be within `MAX_RECORD_BYTES`. */
export function toMarc(
  records: MarcRecord[],
  format: MarcFormat,
  isFirst: boolean,
  isLast: boolean,
): string {
  if (format === 'marc') return records.map(toIso2709).join('');
  return (
    (isFirst ? XML_START : '') + records.map(toXml).join('') + (isLast ? '</collection>\n' : '')
  );
}
