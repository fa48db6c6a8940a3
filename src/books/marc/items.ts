import { msg, type Phrase } from '../../core/languages/phrase.js';
import type { DataField } from '../../formats/marc/record.js';
import { quoted } from '../../imports/row-messages.js';
import { type Dialect, DIALECTS, type Item, OWN_DIALECT } from './dialects.js';
import { type RecordReader, textsOf } from './record-reader.js';

export const ITEM_HEADINGS = {
  barcode: 'barcode',
  callNumber: 'call number',
  location: 'location',
  type: 'type',
  price: 'price',
  note: 'note',
  state: 'state',
} satisfies Required<Item>;

export interface FoundItem {
  item: Item;
  /** Where it stands, and then the 852 that gives its place. */
  sources: [field: DataField, dialect: Dialect][];
  doubt?: Phrase;
}

const TAGS = [...new Set(DIALECTS.map(({ tag }) => tag))];

/** From the first of the codes that the field has. */
function firstOf(field: DataField, codes = ''): string | undefined {
  for (const code of codes) {
    const [text] = textsOf(field, code);
    if (text?.trim()) return text;
  }
  return undefined;
}

const written = ({ indicators, subfields }: DataField): string =>
  indicators + subfields.map(([code, text]) => `$${code}${text.slice(0, 200)}`).join('');

function priceIn(
  field: DataField,
  { codes, barePrice }: Dialect,
): Pick<FoundItem, 'doubt'> & Pick<Item, 'price'> {
  // School systems write a price as "P16.95usd".
  const price = firstOf(field, codes.price)
    ?.trim()
    .replace(/^p(?=\d)/i, '');
  const [, digits] = /^(\d+)(?:[a-z]{3})?$/i.exec(price ?? '') ?? [];
  if (digits && barePrice === 'cents') return { price: (Number(digits) / 100).toFixed(2) };
  if (!digits || digits !== price || barePrice !== 'doubtful') return { price };
  return {
    doubt:
      msg`${quoted(price)} in 852$9 has no decimal point, so it was not taken for a price. If it is a whole amount, add columns=price:8529`.orPlainly(
        msg`${quoted(price)} in 852$9 has no decimal point, so it was not taken for a price. If it is a whole amount, read that column as the price`,
      ),
  };
}

/** One for each barcode, since some systems put several copies in a field. */
function itemsIn(field: DataField, dialect: Dialect): FoundItem[] {
  const { codes, flags = [], within } = dialect;
  const { price, doubt } = priceIn(field, dialect);
  const flagged = flags.find(([code, fits]) =>
    textsOf(field, code).some((text) => fits.test(text.trim())),
  );
  const details = {
    callNumber: textsOf(field, codes.callNumber ?? '').join(' '),
    location: firstOf(field, codes.location),
    type: within?.type?.exec(written(field))?.[1] ?? firstOf(field, codes.type),
    price,
    note: firstOf(field, codes.note),
    state: flagged?.[2] ?? firstOf(field, codes.state),
  };
  const barcodes = textsOf(field, codes.barcode ?? '');
  return (barcodes.length > 0 ? barcodes : [undefined]).map((barcode) => ({
    item: { ...details, barcode },
    sources: [[field, dialect]],
    doubt,
  }));
}

function itemsUnder(reader: RecordReader, tag: string): FoundItem[] {
  return reader.fields(tag).flatMap((field) => {
    const text = written(field);
    const dialect =
      reader.isOwn && tag === '852'
        ? OWN_DIALECT
        : DIALECTS.find((one) => one.tag === tag && one.marks?.test(text) !== false);
    return dialect ? itemsIn(field, dialect) : [];
  });
}

const hasBarcode = ({ item }: FoundItem): boolean => Boolean(item.barcode);

/** An 876 is one copy, at the place of the 852 that it links to. */
function placed(copies: FoundItem[], places: FoundItem[]): FoundItem[] {
  const linksOf = ({ sources }: FoundItem): string[] =>
    textsOf(sources[0]?.[0], '0389').map((link) => link.replace(/\..*/s, ''));
  const byLink = new Map(
    places.toReversed().flatMap((place) => linksOf(place).map((link) => [link, place] as const)),
  );
  const joined = copies.map((copy, at) => {
    const place =
      linksOf(copy)
        .map((link) => byLink.get(link))
        .find(Boolean) ?? places[places.length === copies.length ? at : 0];
    const own = Object.entries(copy.item).filter(([, text]) => text);
    return {
      item: { ...place?.item, barcode: undefined, ...Object.fromEntries(own) },
      sources: [...copy.sources, ...(place?.sources ?? [])],
    };
  });
  const barcodes = new Set(copies.map(({ item }) => item.barcode));
  return [
    ...joined,
    ...places.filter((place) => hasBarcode(place) && !barcodes.has(place.item.barcode)),
  ];
}

/** From one tag alone, since a system keeps a former one's fields beside its own. */
export function itemsOf(reader: RecordReader): FoundItem[] {
  const byTag = new Map(TAGS.map((tag) => [tag, itemsUnder(reader, tag)]));
  const [koha = [], copies = [], places = []] = ['952', '876', '852'].map((tag) => byTag.get(tag));
  if (koha.length > 0) return koha;
  if (copies.some(hasBarcode)) return placed(copies, places);
  const lists = [places, ...byTag.values()];
  return (
    lists.find((items) => items.some(hasBarcode)) ?? lists.find((items) => items.length > 0) ?? []
  );
}

/** The codes of the subfields that a dialect reads. */
export const codesReadBy = ({ codes, flags = [], within }: Dialect): string =>
  [...Object.values(codes), ...flags.map(([code]) => code), within ? 'x' : ''].join('');
