// How a workbook's rows pass from its thread to the main one. Unpacking one large message would
// hold up every request, so they travel as bytes, in parts that are unpacked one at a time.
import { deserialize, serialize } from 'node:v8';
import { inSlices } from './in-slices.js';
import type { Row } from './table.js';

const PART_SIZE = 32_000;

export interface SheetRow extends Pick<Row, 'line' | 'cells'> {
  isTooLong?: boolean;
  sheet: string;
  isFrom1904: boolean;
  /** Among the filled rows of its sheet, from 0. */
  index: number;
  /** How many of those there are. */
  count: number;
}

export type Part = Uint8Array<ArrayBuffer>;

export const charactersIn = (cells: string[]): number =>
  cells.reduce((sum, { length }) => sum + length, 0);

export function pack(rows: SheetRow[]): Part[] {
  const parts: Part[] = [];
  let [start, size] = [0, 0];
  for (const [at, { cells, sheet }] of rows.entries()) {
    size += sheet.length + cells.length + charactersIn(cells);
    if (size < PART_SIZE && at + 1 < rows.length) continue;
    parts.push(new Uint8Array(serialize(rows.slice(start, at + 1))));
    [start, size] = [at + 1, 0];
  }
  return parts;
}

export function unpack(
  parts: Part[],
  isWanted: (row: SheetRow) => boolean,
): AsyncIterable<SheetRow> {
  function* rows(): Generator<SheetRow> {
    for (const part of parts) yield* deserialize(part) as SheetRow[];
  }
  return inSlices(rows(), isWanted);
}
