// Changes a header where the values under it speak against it, and says so.
import { msg } from '../../core/languages/phrase.js';
import { fieldsByIndex, type Found } from '../../formats/tables/header.js';
import { LOOKS } from '../columns.dto.js';
import { quoted } from '../row-messages.js';
import { contradicts, hintFor } from './clue.js';
import type { FileColumn } from './file-column.js';
import type { ReviewedColumns } from './reviewed-columns.js';

// UTF-8 that was read as Western and saved again, as "Ã©" for "é".
const GARBLED = /\p{Ll}Ã[\u00a1-\u00bc]|â€|([ÐÑ][\u0080-\u00bf]){2}/u;

function readByValues(columns: ReviewedColumns, field: string, column: FileColumn): void {
  const { index = -1, heading, name } = column;
  columns.feed([...columns.header.found, { field, index, heading: heading || name, name: '' }]);
  const text = msg`${columns.labelOf(field)} was read from ${columns.describe(column)}, because of its values`;
  columns.doubt('columnGuessed', text, column);
}

function leaveSecrets(columns: ReviewedColumns): void {
  const { header, survey, tally } = columns;
  const secret = header.found.filter(
    ({ index, isCertain }) => survey.columns[index]?.[isCertain ? 'isPassword' : 'isSecret'],
  );
  for (const { heading } of secret)
    tally.warnOfFile(msg`The column ${quoted(heading)} looks like passwords, which are never read`);
  columns.feed(header.found.filter((one) => !secret.includes(one)));
}

/** A barcode or a card is read from its next column too, if the best is empty in the first rows. */
function passOverEmpty(columns: ReviewedColumns): void {
  const { header, survey, kind } = columns;
  const isFilled = ({ index }: Found): boolean => Boolean(survey.columns[index]?.values.length);
  const standIns = Object.keys(kind.clues)
    .filter((field) => kind.clues[field]?.isCode)
    .map((field) => header.found.find((one) => one.field === field && isFilled(one)));
  columns.feed(
    header.found.map((one) => (standIns.includes(one) ? { ...one, standsIn: true } : one)),
  );
}

function warnOfGarbled({ header, survey, tally }: ReviewedColumns): void {
  const [garbled] = [...fieldsByIndex(header).keys()].flatMap(
    (index) => survey.columns[index]?.values.find((value) => GARBLED.test(value)) ?? [],
  );
  if (garbled)
    tally.warnOfFile(
      msg`Text such as ${quoted(garbled)} was garbled before it reached this file; export it again as UTF-8`,
    );
}

/** Without its title a file would be refused, so a column for that stays, unless another has changed places with it. */
function keepImportable(columns: ReviewedColumns, dropped: Found[]): void {
  const { survey, kind } = columns;
  const free = dropped.flatMap(({ index }) => survey.columns[index] ?? []);
  for (const field of columns.missing) {
    const [other] = columns.likelyFor(field, free);
    if (other) readByValues(columns, field, other);
  }
  const { missing, header } = columns;
  const needed = dropped.filter(({ field }) =>
    missing.includes(kind.fields[field]?.partOf ?? field),
  );
  columns.feed([...header.found, ...needed]);
}

function dropContradicted(columns: ReviewedColumns): void {
  const { header, survey, kind, missing } = columns;
  const wrong = header.found.filter(({ index, field, isCertain }) => {
    const column = survey.columns[index];
    return !isCertain && column && contradicts(column, kind.clues[field]);
  });
  columns.feed(header.found.filter((one) => !wrong.includes(one)));
  if (missing.length === 0) keepImportable(columns, wrong);

  const [before, after] = [fieldsByIndex(header), fieldsByIndex(columns.header)];
  for (const { index, field } of wrong) {
    const column = survey.columns[index];
    if (!column || !before.has(index)) continue;
    const doubt = msg`The heading says ${columns.labelOf(field)}, but ${columns.describe(column)} holds ${LOOKS[column.look]}`;
    if (after.get(index) === field) columns.ask('headingDoubted', doubt, field);
    else
      columns.propose('headingDoubted', msg`${doubt}, so it was not read as that`, field, [column]);
  }
}

function takeHinted(columns: ReviewedColumns): void {
  for (const [field, clue] of Object.entries(columns.kind.clues)) {
    if (!clue?.isTaken || columns.columnsOf(field).some((column) => columns.isCertain(column)))
      continue;
    for (const column of columns.likelyFor(field))
      if (hintFor(column, clue) > 0) readByValues(columns, field, column);
  }
}

export function reviewHeader(columns: ReviewedColumns): void {
  leaveSecrets(columns);
  if (columns.header.isOwnExport) return;
  passOverEmpty(columns);
  warnOfGarbled(columns);
  if (!columns.survey.isMarc) dropContradicted(columns);
  takeHinted(columns);
}
