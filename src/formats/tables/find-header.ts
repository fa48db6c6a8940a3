import { ApiError, fail, msg, type Phrase } from '../../core/errors/api-error.js';
import { inSlices } from './in-slices.js';

/** How a caller knows the header row of its kind of table. `H` is what it makes of that row. */
export interface HeaderRule<H, Text = Phrase | string> {
  /** Nothing, unless these cells could be the header. They come trimmed. */
  recognise(cells: string[]): H | undefined;
  /** Of several possible headers, the first with the highest score is taken. */
  score(header: H): number;
  /** Completes "The file has no ...", for a file in which no row is recognised. */
  needs: Text;
  /** What the caller can do about that. */
  advice?: Text;
  /** Judges the first row of a table in which no header was recognised. It may supply the `headings`. */
  byPosition?: (
    cells: string[],
    width: number,
    others?: string[][],
  ) => { header: H; isData: boolean; headings?: string[] } | undefined;
  /** Tried last, so that a table which will not do can still be described. */
  lenient?: HeaderRule<H, Text>;
}

/** The header may stand this far down, below a title or notes. */
export const HEADER_SEARCH_ROWS = 50;

type Recognised<H, T> = T & { header: H; headings: string[]; isData?: boolean };

/** The candidates that could be the header, best first. Other requests are served in between. */
export async function headersAmong<H, T extends { cells: string[] }>(
  rule: HeaderRule<H>,
  candidates: Iterable<T>,
): Promise<Recognised<H, T>[]> {
  const found = [];
  for await (const candidate of inSlices(candidates)) {
    const headings = candidate.cells.map((cell) => cell.trim());
    const header = rule.recognise(headings);
    if (header !== undefined) found.push({ ...candidate, header, headings });
  }
  return found.sort((a, b) => rule.score(b.header) - rule.score(a.header));
}

interface Candidate {
  cells: string[];
  /** Of a text file, which is read with each. */
  delimiter?: string;
}

/** The readings by the delimiter that gives most rows one width, or else those that split nothing. */
function evenlySplit<T extends Candidate>(candidates: T[]): T[] {
  const delimiters = [...new Set(candidates.map(({ delimiter }) => delimiter))];
  const readings = delimiters.map((one) => {
    const rows = candidates.filter(({ delimiter }) => delimiter === one);
    const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
    const even = Math.max(0, ...widths.map((a) => widths.filter((b) => a === b).length));
    // A first line that is about the file, and one row, are not even, but both are split many times.
    const isEven =
      even > rows.length / 2 || (widths.length === rows.length && Math.min(...widths) > 4);
    return { rows, evenness: isEven ? even : -widths.length };
  });
  return readings.sort((a, b) => b.evenness - a.evenness)[0]?.rows ?? [];
}

/** The first row, for a table whose columns are known by position. If it `isData`, it heads nothing. */
function firstRowAsHeader<H, T extends Candidate>(
  { byPosition }: HeaderRule<H>,
  rows: T[],
): Recognised<H, T> | undefined {
  const [first] = rows;
  if (!first) return undefined;
  const [headings = [], ...others] = rows.map(({ cells }) => cells.map((cell) => cell.trim()));
  const judged = byPosition?.(headings, Math.max(...rows.map(({ cells }) => cells.length)), others);
  return judged && { ...first, headings: judged.isData ? [] : headings, ...judged };
}

const filledIn = ({ cells }: Candidate): string[] => cells.filter((cell) => cell.trim());

/** For a table in which no header was recognised. Throws if nothing can be made of it. */
export async function otherHeader<H, T extends Candidate>(
  rule: HeaderRule<H>,
  candidates: T[],
): Promise<Recognised<H, T>> {
  const rows = evenlySplit(candidates.filter((row) => filledIn(row).length > 0));
  let found = firstRowAsHeader(rule, rows);
  if (!found && rule.lenient) {
    const belowTitle = rows.slice(
      Math.max(
        0,
        rows.findIndex((row) => filledIn(row).length > 1),
      ),
    );
    found =
      (await headersAmong(rule.lenient, rows))[0] ?? firstRowAsHeader(rule.lenient, belowTitle);
  }
  if (found) return found;
  const filled = candidates.map(filledIn);
  const seen = filled.find((cells) => cells.length > 1) ?? filled.find((cells) => cells.length > 0);
  throw seen ? noHeader(rule.needs, seen, rule.advice) : fail.unreadable`The file is empty`;
}

export const NO_HEADER_REMARK =
  msg`No header row was recognised, so the first row was read like the others. If it holds headings, use one of them in the columns option`.orPlainly(
    msg`No header row was recognised, so the first row was read like the others`,
  );

export function noHeader(
  needs: Phrase | string,
  firstRow: string[],
  advice?: Phrase | string,
): ApiError {
  const cells = firstRow
    .filter((cell) => cell.trim())
    .slice(0, 30)
    .map((cell) => JSON.stringify(cell.slice(0, 60)))
    .join(', ');
  const message = msg`The file has no ${needs}. Its first row reads ${cells}`;
  return new ApiError('unreadable', advice ? msg`${message}. ${advice}` : message);
}
