// The `columns` option, as in "title:B,author:Verfasser,ignore:4".
import { fail } from '../../core/errors/api-error.js';
import { foldText } from '../../core/text/fold.js';
import { MAX_COLUMNS } from './limits.js';

export const IGNORE = 'ignore';
// Up to ZZ.
const MAX_POSITIONS = 702;
// A comma within a heading is followed by no field name.
const NEXT_PAIR = /,(?=\s*[\w -]+:)/;

export interface NamedColumn<Field> {
  field: Field | typeof IGNORE;
  /** A heading, a letter or a number. */
  column: string;
}

const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** `synonym` gives the field for another word for it, such as "genre". */
export function parseColumns<Field extends string>(
  option: string,
  fields: Field[],
  synonym: (name: string) => Field | undefined,
): NamedColumn<Field>[] {
  const choices: NamedColumn<Field>['field'][] = [...fields, IGNORE];
  return option.split(NEXT_PAIR).map((pair) => {
    const [, name, column] = /^([^:]+):(.+)$/s.exec(pair.replace(/,\s*$/, '').trim()) ?? [];
    if (!name || !column)
      throw fail.invalid`columns must be pairs of field and column, such as ${fields[0] ?? ''}:B, and ${JSON.stringify(pair)} is none`;
    const field = choices.find((one) => bare(one) === bare(name)) ?? synonym(name);
    if (!field)
      throw fail.invalid`columns names ${JSON.stringify(name)}, which is none of ${choices.join(', ')}`;
    return { field, column: column.trim() };
  });
}

export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

const POSITIONS = new Map(
  Array.from({ length: MAX_POSITIONS }, (_, index) => [
    [letterOf(index), index] as const,
    [String(index + 1), index] as const,
  ]).flat(),
);

/** Counting from 0, if the column is named by a letter or a number. */
export const positionOf = (column: string): number | undefined =>
  POSITIONS.get(column.toUpperCase());

/** A letter or number means that place; a pair of letters, such as "ID", may be a heading first. */
export function indexOf(column: string, cells: string[]): number | undefined {
  const position = positionOf(column);
  if (position !== undefined && /^([a-z]|\d+)$/i.test(column)) return position;
  const wanted = foldText(column);
  const index = cells.slice(0, MAX_COLUMNS).findIndex((cell) => foldText(cell) === wanted);
  return index < 0 ? position : index;
}
