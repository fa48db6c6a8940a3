import { msg } from '../../core/languages/phrase.js';
import { DAYS_TO_1904 } from '../../formats/tables/cell-text.js';
import { fieldsByIndex, type Header } from '../../formats/tables/header.js';
import { keyOf, keysIn } from '../../formats/tables/layout.js';
import { MAX_COLUMNS } from '../../formats/tables/limits.js';
import type { Row, Table } from '../../formats/tables/table.js';
import type { ImportKind } from './reviewed-columns.js';

type Change = [index: number, change: (cell: string) => string];

function changesOf(
  { header, isFrom1904 }: Table<Header<never>>,
  kind: ImportKind,
  today: string,
): Change[] {
  const { values = {}, lastDays } = header.layout ?? {};
  const keys = header.layout ? header.cells.slice(0, MAX_COLUMNS).map(keyOf) : [];
  const unlessPast = (cell: string): string =>
    /^\d{4}-\d\d-\d\d/.test(cell) && cell < today ? '' : cell;
  const from1900 = (cell: string): string =>
    cell.replace(/^\d{5}(?=(\.\d+)?$)/, (days) => String(Number(days) + DAYS_TO_1904));
  const days = [...fieldsByIndex(header)].filter(
    ([, field]) => isFrom1904 && kind.clues[field]?.isDay,
  );
  const changes = [
    ...keysIn(lastDays).map((key): Change => [keys.indexOf(key), unlessPast]),
    ...Object.entries(values).map(([heading, rewrites]): Change => [
      keys.indexOf(keyOf(heading)),
      (cell) => rewrites.reduce((text, rewrite) => text.replace(...rewrite), cell.trim()),
    ]),
    ...days.map(([index]): Change => [index, from1900]),
  ];
  return changes.filter(([index]) => index >= 0);
}

/** Rewrites the cells in which a known layout, or a workbook of 1904, means something else than other files do. */
export function inOurWords(
  table: Table<Header<never>>,
  kind: ImportKind,
  today: string,
): (row: Row) => Row {
  const { cells: headings, layout } = table.header;
  const changes = changesOf(table, kind, today);
  const skips = layout?.skips ? headings.indexOf(layout.skips) : -1;
  if (changes.length === 0 && skips < 0) return (row) => row;
  return (row) => {
    if (row.cells[skips]?.trim())
      return { ...row, fault: msg`The file marks the row as no record` };
    const cells = [...row.cells];
    for (const [index, change] of changes) if (cells[index]) cells[index] = change(cells[index]);
    return { ...row, cells };
  };
}
