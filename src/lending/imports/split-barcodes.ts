// Some lists give a book one row, with all its barcodes in one cell.
import type { Header } from '../../formats/tables/header.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { fileTooLarge, type TableLimits } from '../../formats/tables/limits.js';
import type { Progress, Row, Table } from '../../formats/tables/table.js';
import { bracketedItems, tidyCell } from '../../formats/tables/tidy-cell.js';
import type { ReviewedColumns } from '../../imports/columns/reviewed-columns.js';
import { exportedOf } from '../../imports/file-fields.js';
import { COPY_FIELDS } from '../records/copy-fields.js';
import type { CopyField } from './headings.js';

/** Codes between commas or the like count only if they are alike, since a barcode may hold such a sign. */
function codesIn(cell: string): string[] | undefined {
  if (!/[<,;|\n]/.test(cell)) return undefined;
  const text = tidyCell(cell);
  const codes = text
    .split(/[,;|\n]/)
    .map((code) => code.trim())
    .filter(Boolean);
  const isAlike = (code: string): boolean =>
    /\d{3}/.test(code) &&
    !/e\+/i.test(code) &&
    Math.abs(code.length - (codes[0] ?? '').length) <= 1;
  return (
    bracketedItems(text) ??
    (codes.length > 1 && codes.every(isAlike) && !/^\d{1,3}(,\d{3})+$/.test(text)
      ? codes
      : undefined)
  );
}

/** A row for each code, and one for as many more copies as the quantity says. */
function split(row: Row, at: number, quantityAt?: number): string[][] {
  const codes = codesIn(row.cells[at] ?? '');
  if (!codes) return [row.cells];
  const rowOf = (code: string, quantity: string): string[] =>
    row.cells.map((cell, index) => (index === at ? code : index === quantityAt ? quantity : cell));
  const more = Number(row.cells[quantityAt ?? -1]) - codes.length;
  const rows = codes.map((code) => rowOf(code, ''));
  return more > 0 || rows.length === 0 ? [...rows, rowOf('', more > 0 ? String(more) : '')] : rows;
}

export function splitBarcodes<H extends Header<CopyField>>(
  table: Table<H>,
  columns: ReviewedColumns,
  limits: TableLimits,
): Table<H> {
  const { barcode: [barcode] = [], quantity: [quantity] = [] } = table.header.columns;
  const [values = []] = columns.columnsOf('barcode').map((column) => column.values);
  // Our own export writes each barcode as it is stored.
  const isOwn = table.header.cells.join() === exportedOf(COPY_FIELDS).join();
  const hasLists =
    table.header.layout?.hasBareBooks === true ||
    values.some((value) => /^<|\d[,;|\n] ?\w/.test(value));
  if (!barcode || isOwn || table.subfields || !hasLists) return table;
  // Importers tell rows apart by their lines.
  const lineAt = [0];
  const { index } = barcode;
  async function* rows(progress: Progress): AsyncGenerator<Row> {
    for await (const row of table.rows(progress)) {
      for (const cells of split(row, index, quantity?.index)) {
        if (lineAt.length > limits.rows) throw fileTooLarge(limits, 'rows');
        yield { ...row, cells, line: lineAt.push(row.line) - 1 };
      }
    }
  }
  return {
    ...table,
    rows: (progress) => inSlices(rows(progress)),
    recordOf: (line) => lineAt[line] ?? line,
  };
}
