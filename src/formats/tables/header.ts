import { keyOf, keysIn, type Layout, layoutOf } from './layout.js';
import { MAX_COLUMNS } from './limits.js';
import { IGNORE, indexOf, letterOf, type NamedColumn } from './named-columns.js';
import { type Column, type Columns, Dictionary, fieldsOf, type Vocabulary } from './vocabulary.js';

export interface Found extends Column {
  field: string;
  /** It is read even by a field that takes one column, since a better one is empty. */
  standsIn?: boolean;
}

/** What the columns of one kind of table may be called, and the layouts that it comes in. */
export interface TableKind<Field extends string> extends Vocabulary<Field> {
  layouts?: Layout<Field>[];
}

/** A header with more fields serves wherever one with fewer is asked for. */
export interface Header<Field extends string> {
  /** Letters, for a file with no header. */
  cells: string[];
  hasHeadings: boolean;
  columns: Columns<Field>;
  /** Every column that could feed a field, best first. A field that takes one column leaves the others. */
  found: Found[];
  /** For each field, the headings that feed it. */
  described: Record<string, string>;
  /** What the caller said. */
  named: NamedColumn<string>[];
  layout?: Layout;
  /** How many fields its headings are known for. */
  known: number;
  /** Whether its headings alone give all that an import needs. */
  isSelfEvident: boolean;
  isOwnExport: boolean;
}

const dictionaries = new WeakMap<object, Dictionary<string>>();

export function dictionaryOf<Field extends string>(kind: TableKind<Field>): Dictionary<Field> {
  const dictionary = dictionaries.get(kind) ?? new Dictionary(kind);
  dictionaries.set(kind, dictionary);
  return dictionary as Dictionary<Field>;
}

export function byHeading(kind: TableKind<string>, cells: string[]): Found[] {
  const dictionary = dictionaryOf(kind);
  const searched = cells.slice(0, MAX_COLUMNS);
  // A workbook can repeat one cell all along a row, at no cost to its size.
  const meanings = new Map(
    [...new Set(searched)].map((text) => [text, dictionary.meaningOf(text)]),
  );
  return searched
    .flatMap((heading, index) => {
      const meaning = heading && meanings.get(heading);
      return meaning ? [{ index, heading, ...meaning }] : [];
    })
    .sort((a, b) => a.rank - b.rank);
}

const wholeOf = (kind: TableKind<string>, field: string): string =>
  kind.fields[field]?.partOf ?? field;

/** The columns that these feed, and how the report describes that. */
export function feeding(kind: TableKind<string>, found: Found[]) {
  const columns: Columns<string> = {};
  for (const { field, index, heading, name, isCertain, standsIn } of found) {
    if (!columns[field] || isCertain || standsIn || !kind.fields[field]?.single)
      (columns[field] ??= []).push({ index, heading, name, isCertain });
  }
  const described: Record<string, string> = {};
  for (const field of fieldsOf(kind)) {
    const whole = wholeOf(kind, field);
    for (const { heading } of columns[field] ?? [])
      described[whole] = [described[whole] ?? [], heading].flat().join(', ');
  }
  return { found, columns, described };
}

/** What is given replaces what was found, for that field and for that column. */
function overruled(kind: TableKind<string>, found: Found[], given: Found[]): Found[] {
  const isLeft = ({ index, field }: Found): boolean =>
    !given.some(
      (one) => one.index === index || one.field === field || one.field === wholeOf(kind, field),
    );
  return [...given.filter(({ field }) => field !== IGNORE), ...found.filter(isLeft)];
}

function byLayout(kind: TableKind<string>, { columns }: Layout, cells: string[]): Found[] {
  const keys = cells.slice(0, MAX_COLUMNS).map(keyOf);
  return Object.entries(columns).flatMap(([field, headings]) =>
    keysIn(headings).flatMap((name) => {
      const index = keys.indexOf(name);
      // A stock list's layout serves an import of books too, which has fewer fields.
      const fed = field in kind.fields ? field : IGNORE;
      return index < 0
        ? []
        : { field: fed, index, heading: cells[index] ?? '', name, isCertain: true };
    }),
  );
}

/** Nothing, if a column that the caller names is not there. With no `recognised`, the cells are no headings. */
export function toHeader<Field extends string>(
  kind: TableKind<Field>,
  cells: string[],
  recognised: Found[] | undefined,
  named: NamedColumn<Field>[],
): Header<Field> | undefined {
  const given: Found[] = [];
  for (const { field, column } of named) {
    const index = indexOf(column, cells);
    if (index === undefined || index >= cells.length) return undefined;
    const heading = cells[index] ?? '';
    given.push({ field, index, heading: heading || letterOf(index), name: '', isCertain: true });
  }
  const layout = recognised && layoutOf(kind.layouts ?? [], cells);
  const evident = overruled(kind, recognised ?? [], layout ? byLayout(kind, layout, cells) : []);
  return {
    ...feeding(kind, overruled(kind, evident, given)),
    cells,
    hasHeadings: Boolean(recognised),
    named,
    layout,
    known: new Set(evident.map(({ field }) => field)).size,
    isSelfEvident: kind.missingIn(feeding(kind, evident).columns).length === 0,
    isOwnExport:
      named.length === 0 && (kind.ownExports ?? []).some((own) => own.join() === cells.join()),
  };
}

/** For each column that is read, its field. */
export const fieldsByIndex = ({ columns }: Header<never>): Map<number, string> =>
  new Map(
    Object.entries<Column[]>(columns).flatMap(([field, list]) =>
      list.map(({ index }) => [index, field] as const),
    ),
  );

export function unusedColumns(header: Header<never>): string[] {
  const used = fieldsByIndex(header);
  return header.cells.filter((heading, index) => heading && !used.has(index));
}
