import { msg } from '../../core/languages/phrase.js';
import type { HeaderRule } from './find-header.js';
import { MAX_COLUMNS } from './limits.js';
import {
  IGNORE,
  indexOf,
  letterOf,
  type NamedColumn,
  parseColumns,
  positionOf,
} from './named-columns.js';
import { type Column, type Columns, Dictionary, fieldsOf, type Vocabulary } from './vocabulary.js';

/** A header with more fields serves wherever one with fewer is asked for. */
export interface Header<Field extends string> {
  /** Letters, for a file with no header. */
  cells: string[];
  columns: Columns<Field>;
  /** For each field, the headings that feed it. */
  described: Record<string, string>;
  /** How many of its cells are known headings. */
  known: number;
  isOwnExport: boolean;
}

type Found<Field> = Column & { field: Field };

const dictionaries = new WeakMap<object, Dictionary<string>>();

function dictionaryOf<Field extends string>(vocabulary: Vocabulary<Field>): Dictionary<Field> {
  const dictionary = dictionaries.get(vocabulary) ?? new Dictionary(vocabulary);
  dictionaries.set(vocabulary, dictionary);
  return dictionary as Dictionary<Field>;
}

function byHeading<Field extends string>(
  vocabulary: Vocabulary<Field>,
  cells: string[],
): Found<Field>[] {
  const dictionary = dictionaryOf(vocabulary);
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

/** What the caller names replaces what was recognised, for that field and for that column. */
function toHeader<Field extends string>(
  vocabulary: Vocabulary<Field>,
  cells: string[],
  recognised: Found<Field>[],
  named: NamedColumn<Field>[],
): Header<Field> | undefined {
  const wholeOf = (field: Field): Field => vocabulary.fields[field].partOf ?? field;
  const given: Found<Field>[] = [];
  let rest = recognised;
  for (const { field, column } of named) {
    const index = indexOf(column, cells);
    if (index === undefined || index >= cells.length) return undefined;
    rest = rest.filter(
      (one) => one.index !== index && one.field !== field && wholeOf(one.field) !== field,
    );
    const heading = cells[index] ?? '';
    if (field !== IGNORE)
      given.push({ field, index, heading: heading || letterOf(index), name: '' });
  }
  const columns: Columns<Field> = {};
  for (const { field, index, heading, name } of [...given, ...rest]) {
    if (!columns[field] || !vocabulary.fields[field].single)
      (columns[field] ??= []).push({ index, heading, name });
  }
  if (!vocabulary.isEnough(columns)) return undefined;
  const described: Record<string, string> = {};
  for (const field of fieldsOf(vocabulary)) {
    for (const { heading } of columns[field] ?? [])
      described[wholeOf(field)] = [described[wholeOf(field)] ?? [], heading].flat().join(', ');
  }
  const isOwnExport =
    named.length === 0 && (vocabulary.ownExports ?? []).some((own) => own.join() === cells.join());
  const known = new Set(recognised.map(({ field }) => field)).size;
  return { cells, columns, described, known, isOwnExport };
}

/** `option` is the caller's `columns`. */
export function headerRule<Field extends string>(
  vocabulary: Vocabulary<Field>,
  option?: string | null,
): HeaderRule<Header<Field>> {
  const fields = fieldsOf(vocabulary);
  const synonym = (name: string) => dictionaryOf(vocabulary).meaningOf(name)?.field;
  const named = option ? parseColumns(option, fields, synonym) : [];
  const positions = named.flatMap(({ column }) => positionOf(column) ?? []);
  const isByPosition = named.length > 0 && positions.length === named.length;
  const example =
    vocabulary.example ??
    fields
      .slice(0, 2)
      .map((field, at) => `${field}:${letterOf(at)}`)
      .join();
  // Only a known heading that agrees with the option shows a header. An author called "Tom" does not.
  const agrees = ({ field, index }: Found<Field>): boolean =>
    named.every((one) => (one.field === field) === (positionOf(one.column) === index));
  const judgeFirstRow = (cells: string[], width: number) => {
    const padded = Array.from({ length: width }, (_, at) => cells[at] ?? '');
    const recognised = byHeading(vocabulary, cells);
    const isData = !recognised.some(agrees);
    const header = isData
      ? toHeader(
          vocabulary,
          padded.map((_, at) => letterOf(at)),
          [],
          named,
        )
      : toHeader(vocabulary, padded, recognised, named);
    return header && { header, isData };
  };
  return {
    recognise(cells) {
      const recognised = byHeading(vocabulary, cells);
      // Every row has a column B, so it takes headings to make this one the header.
      const isHeader =
        !isByPosition ||
        named.some(({ column }) => indexOf(column, cells) !== positionOf(column)) ||
        recognised.filter(agrees).length >= Math.max(2, cells.filter(Boolean).length / 4) ||
        toHeader(vocabulary, cells, recognised, []);
      return isHeader ? toHeader(vocabulary, cells, recognised, named) : undefined;
    },
    score: ({ known }) => known,
    needs: option
      ? msg`header that fits columns=${option}, or has no ${vocabulary.needs}`
      : vocabulary.needs,
    advice: option
      ? undefined
      : msg`If the header row is missing, add one, or name the columns by letter or heading, as in columns=${example}`,
    byPosition: isByPosition ? judgeFirstRow : undefined,
  };
}

export function unusedColumns({ cells, columns }: Header<never>): string[] {
  const used = new Set(
    Object.values<Column[]>(columns)
      .flat()
      .map(({ index }) => index),
  );
  return cells.filter((heading, index) => heading && !used.has(index));
}
