import type { DataField } from '../../formats/marc/record.js';
import { dataField } from '../../formats/marc/write-marc.js';
import { type RecordReader, textsOf } from './record-reader.js';

export const ITEM_HEADINGS = [
  'barcode',
  'call number',
  'location',
  'type',
  'price',
  'note',
  'state',
];

/** A copy, as MARC tells of it. The price is a decimal. */
export type Item = Partial<
  Record<'barcode' | 'callNumber' | 'location' | 'type' | 'price' | 'note' | 'state', string | null>
>;

/** From the first of the codes that the field has. */
function firstOf(field: DataField, ...codes: string[]): string {
  for (const code of codes) {
    const [text] = textsOf(field, code);
    if (text) return text;
  }
  return '';
}

/** School systems write a price as "P16.95usd". */
const amountIn = (text: string): string => /\d(?:[\d.,]*\d)?/.exec(text)?.[0] ?? '';

// Each of these subfields is 0 for no, or one of the library's own codes for yes.
const KOHA_STATES = [
  ['0', 'withdrawn'],
  ['1', 'missing'],
  ['7', 'notForLoan'],
] as const;

const fromKoha = (field: DataField): string[] => [
  firstOf(field, 'p'),
  firstOf(field, 'o'),
  firstOf(field, 'c', 'b', 'a'),
  firstOf(field, 'y'),
  amountIn(firstOf(field, 'v', 'g')),
  firstOf(field, 'z', 'x'),
  KOHA_STATES.find(([code]) => Number(firstOf(field, code)))?.[1] ?? '',
];

/** Field 852 has no place for a type or a state, and others use $3 and $q for other things. */
const fromHolding = (field: DataField, isOwn: boolean): string[] => [
  firstOf(field, 'p'),
  textsOf(field, 'khijm').join(' '),
  firstOf(field, 'c', 'b'),
  isOwn ? firstOf(field, '3') : '',
  amountIn(firstOf(field, '9')),
  firstOf(field, 'z', 'x'),
  isOwn ? firstOf(field, 'q') : '',
];

/** The cells under `ITEM_HEADINGS`, for each copy. */
export function itemsOf(reader: RecordReader): string[][] {
  // Other systems keep notes in 952. Koha keeps a former system's 852 beside its own items.
  const koha = reader.fields('952').filter((field) => textsOf(field, 'poy').length > 0);
  if (koha.length > 0) return koha.map(fromKoha);
  return reader.fields('852').map((field) => fromHolding(field, reader.isOwn));
}

export const toHolding = ({
  barcode,
  callNumber,
  location,
  type,
  price,
  note,
  state,
}: Item): DataField[] =>
  dataField('852', '  ', {
    c: location,
    h: callNumber,
    p: barcode,
    q: state,
    z: note,
    3: type,
    9: price,
  });
