import { foldText } from '../../core/text/fold.js';
import { MAX_COLUMNS } from './limits.js';
import type { IGNORE } from './named-columns.js';
import { listOf } from './vocabulary.js';

/** Replaces what the pattern finds in a cell. */
export type Rewrite = [pattern: RegExp, replacement: string];

/** One kind of file of another system. Lists of headings stand between commas, and only their letters and digits count. */
export interface Layout<Field extends string = string> {
  name: string;
  /** Headings that all such files have, and that together no other file has. */
  marks: string;
  /** By field, its headings, best first. The file's other headings are read as in any file. */
  columns: Partial<Record<Field | typeof IGNORE, string>>;
  /** By heading, how the system's words become ours. */
  values?: Record<string, Rewrite[]>;
  /** Headings of dates that say nothing once they are past. */
  lastDays?: string;
  /** The heading of a column that is filled in rows which are no records. */
  skips?: string;
  /** A row with no barcode is a book alone. */
  hasBareBooks?: boolean;
  /** If the system may write no header: all its headings, and what the first row is like. */
  unheaded?: {
    headings: string;
    /** Its cells, joined by tabs. */
    firstRow: RegExp;
    /** The first row is about the file, and is no record. */
    isPreamble?: boolean;
  };
}

export const keyOf = (heading: string): string =>
  foldText(heading.slice(0, 100)).replace(/[^\p{L}\p{N}]/gu, '');

export const keysIn = (headings = ''): string[] => headings.split(',').map(keyOf).filter(Boolean);

export function layoutOf<Field extends string>(
  layouts: Layout<Field>[],
  cells: string[],
): Layout<Field> | undefined {
  const keys = new Set([...new Set(cells.slice(0, MAX_COLUMNS))].map(keyOf));
  return layouts.find(({ marks }) => keysIn(marks).every((key) => keys.has(key)));
}

/** The headings that a known system has left out above this first row. */
export function headingsAbove(layouts: Layout[], cells: string[], width: number) {
  const row = cells
    .slice(0, MAX_COLUMNS)
    .map((cell) => cell.replaceAll('\t', ' '))
    .join('\t');
  for (const { headings, firstRow, isPreamble } of layouts.flatMap(
    ({ unheaded }) => unheaded ?? [],
  )) {
    const all = listOf(headings);
    if (firstRow.test(row) && width <= all.length) return { headings: all, isData: !isPreamble };
  }
  return undefined;
}
