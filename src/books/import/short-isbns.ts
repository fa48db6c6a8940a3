// A number of nine digits is an ISBN that lost its first zero, or one that lacks its check digit, or no
// ISBN. With a zero in front, one in eleven of the last two kinds passes, so only the column can tell.
import type { Table } from '../../formats/tables/table.js';
import type { Column } from '../../formats/tables/vocabulary.js';
import { isShort, recoverIsbn } from './recover-isbn.js';

interface WithIsbns {
  columns: { isbn?: Column[] };
  shortIsbns?: ShortIsbns;
}

const SAMPLE_ROWS = 2000;
const ENOUGH_NUMBERS = 100;

export class ShortIsbns {
  /** The sample ended before the file did, so later rows add to what it showed. */
  isPartial = false;
  private readonly counts = new Map<number, { short: number; valid: number }>();

  note({ index }: Column, cell: string): void {
    const count = this.counts.get(index) ?? { short: 0, valid: 0 };
    if (count.short >= ENOUGH_NUMBERS || !isShort(cell)) return;
    count.short++;
    if (recoverIsbn(cell)) count.valid++;
    this.counts.set(index, count);
  }

  hasLostZeros({ index }: Column): boolean {
    const { short = 0, valid = 0 } = this.counts.get(index) ?? {};
    return valid > short / 2;
  }
}

/** Looks through the first rows, so that `rowToBook` can judge short ISBNs by their column. */
export async function surveyIsbns<H extends WithIsbns>(table: Table<H>): Promise<Table<H>> {
  const { isbn: columns } = table.header.columns;
  if (!columns) return table;
  const shortIsbns = new ShortIsbns();
  let rows = 0;
  for await (const { cells } of table.rows(() => undefined)) {
    shortIsbns.isPartial = ++rows > SAMPLE_ROWS;
    if (shortIsbns.isPartial) break;
    for (const column of columns) shortIsbns.note(column, cells[column.index] ?? '');
  }
  return { ...table, header: { ...table.header, shortIsbns } };
}
