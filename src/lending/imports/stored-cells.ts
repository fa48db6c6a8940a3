import type { Cell } from '../../core/database/copy-in.js';
import { type Fragment, raw } from '../../core/database/sql.js';
import { findLanguage, LANGUAGES, TAGS } from '../../core/languages/languages.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportedField } from '../../imports/file-fields.js';
import { quoted } from '../../imports/row-messages.js';
import { isAddress } from '../../users/user-fields.js';
import { MAX_LENGTH } from '../lending-fields.js';
import { READER_FIELDS } from '../records/reader-fields.js';
import type { CellKind, StoredField } from '../records/shared-fields.js';
import { type Cells, isNo } from './cells.js';
import { stateIn } from './copy-states.js';
import { inEveryLanguage } from './plain-words.js';
import { readPrice } from './prices.js';

const IS_ACTIVE =
  /^(active|enabled|enrolled|current|registered|ok|normal|aktiv|actif|activ[oa]|ativ[oa]|正常|[啟启]用|在[學学])$/i;
const IS_INACTIVE = /^(in|not |de|dis)/i;
const IS_YES = /^(y(es)?|t(rue)?|1|x|ja|oui|s[ií]|sim|да|是|✓)$/i;

const REASON_LABELS = inEveryLanguage(READER_FIELDS.blocked.label);

/** Empty if the row says that there is none. A bare yes or no means nothing to a reader, so its heading goes with it. */
function reasonIn(cells: Cells<string>, field: string): string | undefined {
  const given = cells.all(field);
  for (const { column, text } of given) {
    const isAboutActive = /a[ck]tiv|enabled/i.test(column.heading);
    if (isAboutActive ? !isNo(text) && !IS_INACTIVE.test(text) : isNo(text) || IS_ACTIVE.test(text))
      continue;
    const isOurs = column.heading.toLowerCase() === field || REASON_LABELS.includes(column.heading);
    const isBare = (isNo(text) || IS_YES.test(text)) && !isOurs;
    return cells.fit(field, isBare ? `${column.heading}: ${text}` : text, MAX_LENGTH.note);
  }
  return given.length > 0 ? '' : undefined;
}

type Read = (cells: Cells<string>, field: string, places: number) => Cell;

/** What is blank is undefined. `places` are the currency's decimal places. */
const READ: Record<CellKind, Read> = {
  label: (cells, field) => cells.label(field),
  note: (cells, field) => cells.label(field, MAX_LENGTH.note),
  flag: (cells, field) => cells.says(field),
  reason: reasonIn,
  price(cells, field, places) {
    const text = cells.label(field);
    const price = text ? readPrice(text, places) : undefined;
    if (text && price === undefined)
      cells.warn(msg`The price ${quoted(text)} cannot be read, and was left out`);
    return price;
  },
  state: stateIn,
  email(cells, field) {
    const text = cells.value(field);
    if (!text || isAddress(text)) return text;
    cells.warn(msg`${quoted(text)} is no e-mail address, and was left out`);
    return undefined;
  },
  language(cells, field) {
    const text = cells.value(field);
    const tag = (findLanguage(text) ?? LANGUAGES.find(({ name }) => name === text))?.tag;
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
