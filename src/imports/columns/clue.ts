import type { Look } from '../columns.dto.js';
import type { FileColumn } from './file-column.js';
import type { Survey } from './survey.js';

interface Likely<Field extends string> {
  isHinted: boolean;
  look: Look;
  /** Of another field, if a column is read as that. */
  valuesOf: (field: Field) => string[] | undefined;
}

/** How a field's column is known by more than its heading. */
export interface Clue<Field extends string = string> {
  /** Values that look like one of these contradict a heading... */
  never?: Look[];
  /** ...unless one of them passes this. */
  unless?: Pick<RegExp, 'test'>;
  /** What a column must look like to be proposed for the field, best first. */
  like?: Look[];
  /** Words of a heading that speak for the field, strongest first. They are folded, with spaces between. */
  hints?: RegExp[];
  /** Words of a heading that rule it out. */
  against?: RegExp;
  /** Values that speak for the field as a hint does, if they are more than this share of the column. */
  telling?: { test(value: string): boolean; share: number };
  /** It is printed on a label or a card, and no two records share it. */
  isCode?: boolean;
  /** It may hold a spreadsheet's day number. */
  isDay?: boolean;
  /** Whether to ask about a likely column, if the field has none. */
  asks?(likely: Likely<Field>): boolean;
  /** Missing it would do harm, so a hinted column is read at once. */
  isTaken?: boolean;
}

const MAX_PRINTED_LENGTH = 24;
const CLOSE = 3;

export const always = (): boolean => true;
export const ifHinted = ({ isHinted }: Likely<never>): boolean => isHinted;

// Fewer values than this may look so by chance.
const EVIDENCE: Partial<Record<Look, number>> = {
  rowNumbers: 10,
  numbers: 5,
  years: 5,
  labels: 5,
  flags: 5,
  repeatedCodes: 5,
};

export function contradicts(
  { look, values, uniqueness }: FileColumn,
  { never = [], unless, isCode }: Clue = {},
): boolean {
  if (isCode && look === 'numbers' && uniqueness > 0.5) return false;
  return (
    never.includes(look) &&
    values.length >= (EVIDENCE[look] ?? 3) &&
    !values.some((value) => unless?.test(value))
  );
}

/** From 0 for no hint to 1 for the strongest. */
export function hintFor({ words, values }: FileColumn, { hints = [], telling }: Clue): number {
  if (
    telling &&
    values.filter((value) => telling.test(value)).length > values.length * telling.share
  )
    return 1;
  const rank = hints.findIndex((hint) => hint.test(words));
  return rank < 0 ? 0 : 1 - rank / hints.length;
}

/** From 0 to 1. Codes on labels are mostly of one width, and shorter than the ids that programs make. */
export function printedness({ values, uniqueness }: FileColumn): number {
  const [{ length } = ''] = values;
  const isEven = values.filter((value) => value.length === length).length >= values.length * 0.9;
  return length > MAX_PRINTED_LENGTH ? 0 : (uniqueness + Number(isEven && length >= 4)) / 2;
}

/** Whether an unread column may hold the printed codes, in place of the one that is read. */
export function isRival(unread: FileColumn, read: FileColumn, clue: Clue): boolean {
  if (['rowNumbers', 'isbns'].includes(read.look) && read.values.length > 2)
    return unread.look === 'codes';
  if (hintFor(read, clue) === 1) return false;
  const isOfProgram = /^id$|record|bib|user|login|source/.test(unread.words);
  return (
    hintFor(unread, clue) === 1 ||
    (unread.look === 'codes' && printedness(unread) === 1 && !isOfProgram)
  );
}

function scoreOf(column: FileColumn, clue: Clue, survey: Survey): number | undefined {
  const { like = [], against, isCode } = clue;
  const { look, uniqueness, values, words } = column;
  if (values.length === 0 || column.isSecret || against?.test(words)) return undefined;
  const rank = like.indexOf(look);
  if (rank < 0 && !isCode) return undefined;
  const [hint, fill] = [hintFor(column, clue), survey.fillOf(column)];
  const isMostly = (shape: RegExp): boolean =>
    values.filter((value) => shape.test(value)).length >= values.length * 0.9;
  const mayBeCode =
    isCode && hint > 0.5 && uniqueness > 0.5 && isMostly(/^\S+$/) && !contradicts(column, clue);
  if (rank < 0 && !mayBeCode) return undefined;
  // A MARC record is full of numbers, and most are no barcodes.
  if (survey.isMarc && (hint === 0 || !isMostly(/^[^.]*\d{3}[^.]*$/) || (hint < 1 && fill < 0.1)))
    return undefined;
  const fit = rank < 0 ? 0 : 1 - rank / like.length;
  return 4 * hint + 2 * fit + fill + (isCode ? 2 * printedness(column) : 0);
}

/** The column that most likely holds the field, and then any that come close. */
export function likeliest(columns: FileColumn[], clue: Clue, survey: Survey): FileColumn[] {
  const scored = columns
    .flatMap((column) => {
      const score = scoreOf(column, clue, survey);
      return score === undefined ? [] : { column, score };
    })
    .sort((a, b) => b.score - a.score);
  return scored
    .filter(({ score }) => score > (scored[0]?.score ?? 0) - CLOSE)
    .map(({ column }) => column);
}
