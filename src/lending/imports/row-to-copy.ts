import { msg } from '../../core/languages/phrase.js';
import { quoted } from '../../imports/row-messages.js';
import { MAX_LENGTH } from '../lending-fields.js';
import { type CopyState, STAFF_STATES } from '../records/copy.entity.js';
import type { Cells } from './cells.js';
import type { CopyField } from './headings.js';
import { readPrice } from './prices.js';

const MAX_QUANTITY = 1000;

// Only a loan or a hold gives a copy the other states.
const STATES = new Map<string, CopyState>([
  ...STAFF_STATES.map((state) => [state.toLowerCase(), state] as const),
  ['reference', 'notForLoan'],
  ['lost', 'missing'],
  ['onloan', 'available'],
  ['checkedout', 'available'],
  ['onholdshelf', 'available'],
]);

function quantityIn(cells: Cells<CopyField>, hasBarcode: boolean): number {
  const text = cells.value('quantity') ?? '1';
  const quantity = Number(/^x? ?(\d+)(?:[.,]00?)?[\p{L} .]*$/u.exec(text.normalize('NFKC'))?.[1]);
  if (!(quantity <= MAX_QUANTITY))
    cells.reject(msg`The quantity ${quoted(text)} is no whole number from 0 to ${MAX_QUANTITY}`);
  // A barcode is on something, whatever is counted beside it.
  return hasBarcode ? Math.max(quantity, 1) : quantity;
}

function priceIn(cells: Cells<CopyField>, places: number): number | undefined {
  const text = cells.label('price');
  const price = text ? readPrice(text, places) : undefined;
  if (text && price === undefined)
    cells.warn(msg`The price ${quoted(text)} cannot be read, and was left out`);
  return price;
}

function stateIn(cells: Cells<CopyField>): CopyState {
  const text = cells.value('state') ?? 'available';
  const state = STATES.get(text.toLowerCase().replace(/[\s_-]/g, ''));
  if (!state) cells.warn(msg`The state ${quoted(text)} is not known, so the copy is available`);
  return state ?? 'available';
}

/** What a row says of its copies. `places` are the currency's decimal places. */
export function rowToCopy(cells: Cells<CopyField>, places: number) {
  const { code, key } = cells.code('barcode');
  return {
    code,
    key,
    quantity: quantityIn(cells, Boolean(code)),
    callNumber: cells.label('callNumber'),
    location: cells.label('location'),
    type: cells.label('type'),
    price: priceIn(cells, places),
    note: cells.label('note', MAX_LENGTH.note),
    state: stateIn(cells),
  };
}
