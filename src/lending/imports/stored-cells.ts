import type { Cell } from '../../core/database/copy-in.js';
import { type Fragment, raw } from '../../core/database/sql.js';
import { findLanguage, TAGS } from '../../core/languages/languages.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportedField } from '../../imports/file-fields.js';
import { quoted } from '../../imports/row-messages.js';
import { isAddress } from '../../users/user-fields.js';
import { MAX_LENGTH } from '../lending-fields.js';
import { type CopyState, STAFF_STATES } from '../records/copy.entity.js';
import type { CellKind, StoredField } from '../records/shared-fields.js';
import type { Cells } from './cells.js';
import { readPrice } from './prices.js';

// Only a loan or a hold gives a copy the other states.
const STATES = new Map<string, CopyState>([
  ...STAFF_STATES.map((state) => [state.toLowerCase(), state] as const),
  ['reference', 'notForLoan'],
  ['lost', 'missing'],
  ['onloan', 'available'],
  ['checkedout', 'available'],
  ['onholdshelf', 'available'],
]);

type Read = (cells: Cells<string>, field: string, places: number) => Cell;

/** What is blank is undefined. `places` are the currency's decimal places. */
const READ: Record<CellKind, Read> = {
  label: (cells, field) => cells.label(field),
  note: (cells, field) => cells.label(field, MAX_LENGTH.note),
  flag: (cells, field) => cells.says(field),
  reason: (cells, field) => (cells.says(field) ? cells.label(field, MAX_LENGTH.note) : undefined),
  price(cells, field, places) {
    const text = cells.label(field);
    const price = text ? readPrice(text, places) : undefined;
    if (text && price === undefined)
      cells.warn(msg`The price ${quoted(text)} cannot be read, and was left out`);
    return price;
  },
  state(cells, field) {
    const text = cells.value(field) ?? 'available';
    const state = STATES.get(text.toLowerCase().replace(/[\s_-]/g, ''));
    if (!state) cells.warn(msg`The state ${quoted(text)} is not known, so the copy is available`);
    return state ?? 'available';
  },
  email(cells, field) {
    const text = cells.value(field);
    if (!text || isAddress(text)) return text;
    cells.warn(msg`${quoted(text)} is no e-mail address, and was left out`);
    return undefined;
  },
  language(cells, field) {
    const text = cells.value(field);
    const tag = findLanguage(text)?.tag;
    if (text && !tag)
      cells.warn(msg`The language ${quoted(text)} is none of ${TAGS.join(', ')}, and was left out`);
    return tag;
  },
};

/** The fields of a declaration that are `stored`: reads their cells, and lists their columns, in one order. */
export class StoredCells {
  readonly fields;

  constructor(fields: Record<string, ImportedField & StoredField>) {
    this.fields = Object.entries(fields).flatMap(([name, { stored = 'byHand' }]) =>
      stored === 'byHand' ? [] : { name, column: stored[0], kind: stored[1] },
    );
  }

  read(cells: Cells<string>, places = 0): Record<string, Cell> {
    const values: Record<string, Cell> = {};
    for (const { name, kind } of this.fields) values[name] = READ[kind](cells, name, places);
    return values;
  }

  /** For a constant, which must be exported for the check of SQL to see it. */
  list(write = ({ column }: (typeof this.fields)[number]): string => column): Fragment {
    return raw(this.fields.map(write).join(', '));
  }
}
