import { msg } from '../../core/languages/phrase.js';
import type { HeaderRule } from './find-header.js';
import {
  byHeading,
  dictionaryOf,
  type Found,
  type Header,
  type TableKind,
  toHeader,
} from './header.js';
import { headingsAbove } from './layout.js';
import { MAX_COLUMNS } from './limits.js';
import { indexOf, letterOf, type NamedColumn, parseColumns, positionOf } from './named-columns.js';
import { fieldsOf } from './vocabulary.js';

/** Headings hold no digits, where the cells under some of them do. */
function standsOut(first: string[], others: string[][]): boolean {
  const hasDigits = (cell = ''): boolean => /\d/.test(cell);
  const isOverDigits = (at: number): boolean =>
    others.filter((row) => hasDigits(row[at])).length > others.length / 2;
  return (
    !first.some(hasDigits) &&
    first.slice(0, MAX_COLUMNS).some((cell, at) => cell && isOverDigits(at))
  );
}

export function namedIn<Field extends string>(
  kind: TableKind<Field>,
  option?: string | null,
): NamedColumn<Field>[] {
  const synonym = (name: string) => dictionaryOf(kind).meaningOf(name)?.field;
  return option ? parseColumns(option, fieldsOf(kind), synonym) : [];
}

/** `option` is the caller's `columns`. The header that is found may lack what an import needs. */
export function headerRule<Field extends string>(
  kind: TableKind<Field>,
  option?: string | null,
): HeaderRule<Header<Field>> {
  const named = namedIn(kind, option);
  const isByPosition =
    named.length > 0 && named.every(({ column }) => positionOf(column) !== undefined);
  const ifEnough = (header?: Header<Field>) =>
    header && kind.missingIn(header.columns).length === 0 ? header : undefined;
  // Only a known heading that agrees with the option shows a header. An author called "Tom" does not.
  const agrees = ({ field, index }: Found): boolean =>
    named.every((one) => (one.field === field) === (positionOf(one.column) === index));
  const fromFirstRow = (cells: string[], width: number, isData: boolean) => {
    const padded = Array.from({ length: width }, (_, at) =>
      isData ? letterOf(at) : (cells[at] ?? ''),
    );
    const header = toHeader(kind, padded, isData ? undefined : byHeading(kind, cells), named);
    return header && { header, isData };
  };
  const shared = {
    score: ({ known }: Header<Field>) => known,
    needs: option
      ? msg`header that fits columns=${option}, or has no ${kind.needs(kind.missingIn({}))}`.orPlainly(
          msg`header that fits the columns that you chose`,
        )
      : kind.needs(kind.missingIn({})),
  };
  return {
    ...shared,
    recognise(cells) {
      const recognised = byHeading(kind, cells);
      const header = ifEnough(toHeader(kind, cells, recognised, named));
      // Every row has a column B, so it takes headings to make this one the header.
      const isHeader =
        !isByPosition ||
        header?.isSelfEvident === true ||
        named.some(({ column }) => indexOf(column, cells) !== positionOf(column)) ||
        recognised.filter(agrees).length >= Math.max(2, cells.filter(Boolean).length / 4);
      return isHeader ? header : undefined;
    },
    byPosition(cells, width) {
      const left = headingsAbove(kind.layouts ?? [], cells, width);
      const header =
        left && ifEnough(toHeader(kind, left.headings, byHeading(kind, left.headings), named));
      if (header) return { ...left, header };
      const judged =
        isByPosition && fromFirstRow(cells, width, !byHeading(kind, cells).some(agrees));
      return judged && ifEnough(judged.header) ? judged : undefined;
    },
    lenient: {
      ...shared,
      recognise(cells) {
        const header = toHeader(kind, cells, byHeading(kind, cells), named);
        return header && header.known > 1 ? header : undefined;
      },
      byPosition(cells, width, others = []) {
        const isHeader = byHeading(kind, cells).length > 0 || standsOut(cells, others);
        return fromFirstRow(cells, width, !isHeader);
      },
    },
  };
}
