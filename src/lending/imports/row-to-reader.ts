import type { Cell } from '../../core/database/copy-in.js';
import { hasLength } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';
import { fullName } from '../../core/text/full-name.js';
import { quoted } from '../../imports/row-messages.js';
import { MAX_NAME_LENGTH } from '../../users/user-fields.js';
import { IMPORTED_READER_FIELDS } from '../records/reader-fields.js';
import { groupKeyOf } from '../records/reader-keys.js';
import type { Cells } from './cells.js';
import { bothReadings, type DateReader } from './days.js';
import type { ReaderField } from './headings.js';
import { StoredCells } from './stored-cells.js';

/** Beside one part of a name, "Name" heads the other part: Name and Vorname, Nombre and Apellidos. */
function nameIn(cells: Cells<ReaderField>): string | undefined {
  const [whole, first, last] = [
    cells.text('name'),
    cells.text('firstName'),
    [cells.text('lastName'), cells.text('secondLastName')].filter(Boolean).join(' ') || undefined,
  ];
  const part = first ?? last;
  const holdsPart = whole !== part && whole?.split(/[\s,]+/).includes(part?.split(' ')[0] ?? '');
  if (whole && (!part || (first && last) || holdsPart)) return whole;
  return fullName(last ?? (first && whole), first ?? whole) || undefined;
}

export const READER_CELLS = new StoredCells(IMPORTED_READER_FIELDS);

/** A row's code, key, name, name's key, group's key and expiry, and then its `READER_CELLS`. */
export function rowToReader(cells: Cells<ReaderField>, dates: DateReader): Cell[] {
  const { code, key } = cells.code('card');
  const name = nameIn(cells)?.replace(/\s+/g, ' ');
  if (!name && !code) cells.reject(msg`The row has no name`);
  if (name && !hasLength(name, 1, MAX_NAME_LENGTH))
    cells.reject(msg`The name ${quoted(name)} is over ${MAX_NAME_LENGTH} characters`);
  const details = READER_CELLS.read(cells);
  const keys = [name && foldText(name), details.group && groupKeyOf(String(details.group))];
  const expiry = bothReadings(cells.date('expiresOn', dates));
  return [code, key, name, ...keys, expiry, ...Object.values(details)];
}
