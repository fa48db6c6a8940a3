import type { Cell } from '../../core/database/copy-in.js';
import { msg } from '../../core/languages/phrase.js';
import { quoted } from '../../imports/row-messages.js';
import { IMPORTED_COPY_FIELDS } from '../records/copy-fields.js';
import type { Cells } from './cells.js';
import type { CopyField } from './headings.js';
import { StoredCells } from './stored-cells.js';

const MAX_QUANTITY = 1000;

const STORED = new StoredCells(IMPORTED_COPY_FIELDS);
export const COPY_DETAILS = STORED.list();
export const NAMED_COPY_DETAILS = STORED.list(({ column, name }) => `${column} AS "${name}"`);

function quantityIn(cells: Cells<CopyField>, hasBarcode: boolean): number {
  const text = cells.value('quantity') ?? (cells.header.layout?.hasBareBooks ? '0' : '1');
  const quantity = Number(/^x? ?(\d+)(?:[.,]00?)?[\p{L} .]*$/u.exec(text.normalize('NFKC'))?.[1]);
  if (!(quantity <= MAX_QUANTITY))
    cells.reject(msg`The quantity ${quoted(text)} is no whole number from 0 to ${MAX_QUANTITY}`);
  // A barcode is on something, whatever is counted beside it.
  return hasBarcode ? Math.max(quantity, 1) : quantity;
}

/** A row's code, key and quantity, and then its `COPY_DETAILS`. `places` are the currency's decimal places. */
export function rowToCopy(cells: Cells<CopyField>, places: number): Cell[] {
  const { code, key } = cells.code('barcode');
  const quantity = quantityIn(cells, Boolean(code));
  return [code, key, quantity, ...Object.values(STORED.read(cells, places))];
}
