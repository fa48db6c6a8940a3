import type { ApiError } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { noHeader } from '../../formats/tables/find-header.js';
import { hintFor } from './clue.js';
import type { FileColumn } from './file-column.js';
import type { ImportKind, ReviewedColumns } from './reviewed-columns.js';

/** The likeliest column for each of the fields that a file lacks. None serves twice. */
function proposalsFor(columns: ReviewedColumns, kind: ImportKind): [string, FileColumn][] {
  // A "return date" is the due date, in a list that has no other.
  const dispensable = Object.keys(kind.clues).filter((field) => kind.clues[field]?.isTaken);
  const free = new Set([
    ...columns.unread,
    ...dispensable.flatMap((field) => columns.columnsOf(field)),
  ]);
  return columns.missing.flatMap((field) => {
    const [best, rival] = columns.likelyFor(field, [...free]);
    // Any text may be a title, but one of several dates or codes would be a blind guess.
    const isBlind =
      rival &&
      best?.look !== 'text' &&
      best?.look !== 'names' &&
      !(best && hintFor(best, kind.clues[field] ?? {}));
    return best && !isBlind && free.delete(best) ? [[field, best] as [string, FileColumn]] : [];
  });
}

/** For a file that lacks a column which every row needs. */
export function refusalOf(columns: ReviewedColumns, kind: ImportKind): ApiError {
  const { header, survey, missing } = columns;
  const proposals = proposalsFor(columns, kind);
  const option = columns.optionWith(
    proposals.map(([field, { name }]) => ({ field, column: name })),
  );
  const guesses = proposals.map(
    ([field, column]) => msg`${columns.labelOf(field)} may be in ${columns.describe(column)}`,
  );
  const general =
    msg`If the header row is missing, add one, or name the columns by letter or heading, as in columns=${kind.example}`.orPlainly(
      msg`If the header row is missing, add one`,
    );
  let advice =
    header.known > 1 ? msg`If a column holds it, name that with the option columns` : general;
  if (guesses.length > 0) {
    const guess = msg`${guesses.reduce((all, one) => msg`${all}. ${one}`)}. If so, add ${option}`;
    advice = header.known > 1 ? guess : msg`${general}. ${guess}`;
  }
  return noHeader(kind.needs(missing), header.hasHeadings ? header.cells : survey.firstRow, advice);
}

/** In place of the refusal, for a caller who wants to choose among the columns. */
export function askForMissing(columns: ReviewedColumns, kind: ImportKind): void {
  const proposals = new Map(proposalsFor(columns, kind));
  for (const field of columns.missing) {
    const column = proposals.get(field);
    columns.ask(
      'columnMissing',
      msg`The file cannot be imported without a column for ${columns.labelOf(field)}`,
      field,
      column ? [column] : [],
    );
  }
}
