// Where each system keeps a copy in a MARC record.

/** A copy, as MARC tells of it. The price is a decimal. */
export type Item = Partial<
  Record<'barcode' | 'callNumber' | 'location' | 'type' | 'price' | 'note' | 'state', string | null>
>;

export interface Dialect {
  name: string;
  tag: string;
  /** Tells its fields from others of that tag, which are written as "ff$atext$btext". */
  marks?: RegExp;
  /** For each detail, its subfields, best first. Those of a call number are joined. */
  codes: Partial<Record<keyof Item, string>>;
  /** Subfields that give a state, if their text fits. They go before `codes.state`. */
  flags?: [code: string, fits: RegExp, state: string][];
  /** What a price with no decimal point is. If this is left out, it is a whole amount. */
  barePrice?: 'cents' | 'doubtful';
  /** Finds a detail within the field's text. */
  within?: Partial<Record<keyof Item, RegExp>>;
}

// 0 is no, and anything else is one of the library's own codes for yes.
const NOT_ZERO = /^-?[1-9]/;
const IN_852 = { barcode: 'p', callNumber: 'khijm', location: 'cb' };
const SYMPHONY_STATES: Dialect['flags'] = [
  ['kl', /^(discard|withdrawn)/i, 'withdrawn'],
  ['kl', /^(lost|missing|assumed)/i, 'missing'],
  ['k', /^(repair|bindery|damaged)/i, 'repair'],
  ['k', /^checkedout/i, 'onLoan'],
];
const SIERRA_STATES: Dialect['flags'] = [
  ['s', /^w$/, 'withdrawn'],
  ['s', /^[m$nz]$/, 'missing'],
  ['s', /^o$/, 'notForLoan'],
  ['s', /^r$/, 'repair'],
];
const IN_9XX = { barcode: 'i', callNumber: 'ab', location: 'lm', type: 't', price: 'p' };

/** Field 852 has no place for a type or a state, and others use $3 and $q for other things. */
export const OWN_DIALECT: Dialect = {
  name: 'library-api 852',
  tag: '852',
  codes: { ...IN_852, type: '3', price: '9', note: 'xz', state: 'q' },
};

/** Of those with one tag, the first that fits is taken. */
export const DIALECTS: Dialect[] = [
  {
    name: 'FOLIO 952',
    tag: '952',
    marks: /^ff.*\$[mp]/s,
    codes: { barcode: 'm', callNumber: 'feg', location: 'dsc', type: 'i' },
  },
  {
    name: 'Koha 952',
    tag: '952',
    // Other systems keep notes in 952.
    marks: /\$[poy]./s,
    codes: { barcode: 'p', callNumber: 'o', location: 'cba', type: 'y', price: 'vg', note: 'zx' },
    flags: [
      ['0', NOT_ZERO, 'withdrawn'],
      ['1', NOT_ZERO, 'missing'],
      ['7', NOT_ZERO, 'notForLoan'],
      ['q', /[1-9]/, 'onLoan'],
    ],
  },
  {
    name: 'Holdings 876',
    tag: '876',
    codes: { barcode: 'p', location: 'l', price: 'c', note: 'zx', state: 'j' },
    flags: [['h', /library use|non-?circ|not for loan|reference/i, 'notForLoan']],
  },
  {
    name: 'Follett 852',
    tag: '852',
    marks: /\$xFSC|\$pT \d/,
    codes: { ...IN_852, price: '9', note: 'z' },
    barePrice: 'cents',
    within: { type: /\$xFSC[^$]*?@a([^@$]+)/ },
  },
  {
    name: 'Evergreen 852',
    tag: '852',
    marks: /\$x((non)?circulating|unholdable)\b|^(?=.*\$j)(?=.*\$[yg])|^(?=.*\$y)(?=.*\$s)/s,
    codes: { ...IN_852, type: 'g', price: 'y', note: 'z', state: 's' },
    flags: [
      ['s', /^(lost|missing|long overdue)/i, 'missing'],
      ['s', /^discard/i, 'withdrawn'],
      ['s', /^checked out/i, 'onLoan'],
      ['x', /^noncirculating$/, 'notForLoan'],
    ],
  },
  {
    name: 'Polaris 852',
    tag: '852',
    marks: /^(?=.*\$r)(?=.*\$w)/s,
    codes: { ...IN_852, location: 'dcb', type: 'w', note: 'zx', state: 'r' },
  },
  { name: '852', tag: '852', codes: { ...IN_852, price: '9', note: 'zx' }, barePrice: 'doubtful' },
  {
    name: '995',
    tag: '995',
    marks: /\$[fk]./s,
    codes: { barcode: 'f', callNumber: 'k', location: 'ecba', type: 'r', price: 'p', note: 'uz' },
    flags: [
      ['0', NOT_ZERO, 'withdrawn'],
      ['2', NOT_ZERO, 'missing'],
      ['o', /^(-?[1-9]|c$)/, 'notForLoan'],
      ['n', /^\d{4}-/, 'onLoan'],
    ],
  },
  {
    name: 'Sierra 945',
    tag: '945',
    marks: /\$i[^$]*\d|\$y\.?i\d/,
    codes: { ...IN_9XX, location: 'l', note: 'mn' },
    flags: [...SIERRA_STATES, ['h', /^\d\d-\d\d-\d\d/, 'onLoan']],
  },
  {
    name: '949',
    tag: '949',
    marks: /\$i[^$]*\d{3}/,
    codes: IN_9XX,
    flags: [...SYMPHONY_STATES, ...SIERRA_STATES],
  },
  {
    name: 'Aleph 949',
    tag: '949',
    marks: /\$p\d{8,}(\$|$)/,
    codes: { barcode: 'p', callNumber: 'hi', location: 'cb' },
  },
  // FOLIO keeps the ids of its records in a 999 with the indicators ff.
  {
    name: 'Symphony 999',
    tag: '999',
    marks: /^(?!ff).*\$i[^$]*\d/s,
    codes: { ...IN_9XX, callNumber: 'a', note: 'o' },
    flags: SYMPHONY_STATES,
  },
];
