// How a copy is written into its book's record.
import type { DataField } from '../../formats/marc/record.js';
import { dataField } from '../../formats/marc/write-marc.js';
import type { Item } from './dialects.js';

export interface ExportedItem extends Item {
  dueDate?: string | null;
}

export type WriteHolding = (item: ExportedItem) => DataField[];

export const as852: WriteHolding = ({ barcode, callNumber, location, type, price, note, state }) =>
  dataField('852', '  ', {
    c: location,
    h: callNumber,
    p: barcode,
    q: state,
    x: note,
    3: type,
    9: price,
  });

/** Koha takes no copy in without the code of a library, and of a type. The numbers are its default codes. */
export const asKoha952 =
  (branch: string, defaultType: string): WriteHolding =>
  ({ barcode, callNumber, location, type, price, note, state, dueDate }) =>
    dataField('952', '  ', {
      a: branch,
      b: branch,
      c: location,
      o: callNumber,
      p: barcode,
      q: dueDate,
      v: price,
      x: note,
      y: type ?? defaultType,
      0: state === 'withdrawn' ? '1' : null,
      1: state === 'lost' ? '1' : state === 'missing' ? '4' : null,
      4: state === 'repair' ? '1' : null,
      7: state === 'notForLoan' ? '1' : null,
    });
