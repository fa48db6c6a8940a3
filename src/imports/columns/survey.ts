import { toStorable } from '../../core/text/storable.js';
import { fieldsByIndex, type Header } from '../../formats/tables/header.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { MAX_COLUMNS } from '../../formats/tables/limits.js';
import { indexOf, letterOf } from '../../formats/tables/named-columns.js';
import type { Row, Table } from '../../formats/tables/table.js';
import { type ColumnReport, LOOKS } from '../columns.dto.js';
import { FileColumn, MAX_VALUES } from './file-column.js';

const SAMPLE_ROWS = 2000;

/** A heading, if a letter alone would not show where the header is, and if the option can take it. */
function nameOf(
  { cells, hasHeadings, isSelfEvident }: Header<never>,
  index: number,
  isMarc: boolean,
): string {
  const heading = cells[index] ?? '';
  const isUsable = () => /^[^,:\n]{1,100}$/.test(heading) && indexOf(heading, cells) === index;
  return hasHeadings && (isMarc || !isSelfEvident) && isUsable() ? heading : letterOf(index);
}

/** Looks at a table's values: at its first rows before the import, and at the others as they pass. */
export class Survey {
  readonly columns: FileColumn[];
  readonly isMarc: boolean;
  firstRow: string[] = [];
  /** For each column, in how many of the first rows it is filled. */
  private readonly filled: number[] = [];
  private readonly width: number;
  private wanting: FileColumn[];
  private lastLine = 0;
  private rows = 0;

  private constructor({ header, subfields }: Table<Header<never>>) {
    const { cells, hasHeadings } = header;
    this.isMarc = Boolean(subfields);
    this.width = cells.length;
    this.wanting = cells
      .slice(0, MAX_COLUMNS)
      .map(
        (cell, index) =>
          new FileColumn(
            nameOf(header, index, this.isMarc),
            hasHeadings ? toStorable(cell, 200) : '',
            index,
          ),
      );
    this.columns = [...this.wanting];
  }

  static async of(table: Table<Header<never>>): Promise<Survey> {
    const survey = new Survey(table);
    for await (const row of table.rows(() => undefined)) {
      if (survey.rows === 0) survey.firstRow = row.cells;
      for (const [index, cell] of row.cells.slice(0, MAX_COLUMNS).entries())
        if (cell) survey.filled[index] = (survey.filled[index] ?? 0) + 1;
      survey.watch(row);
      if (++survey.rows === SAMPLE_ROWS) break;
    }
    for await (const [heading, values] of inSlices(table.subfields ?? [])) {
      // Without its $, which a shell would take for a variable.
      const column = new FileColumn(heading.replace('$', ''), heading);
      for (const value of values) column.add(value);
      survey.columns.push(column);
    }
    return survey;
  }

  /** The share of the first rows in which a column is filled. */
  fillOf({ index, values }: FileColumn): number {
    if (index === undefined) return Math.min(1, values.length / Math.min(this.rows, MAX_VALUES));
    return (this.filled[index] ?? 0) / Math.max(1, this.rows);
  }

  watch({ line, cells }: Row): void {
    if (line <= this.lastLine) return;
    this.lastLine = line;
    // In a row with too many cells, a password may stand under another heading.
    if (cells.length > this.width && cells.slice(this.width).some(Boolean)) return;
    let isAnyFull = false;
    for (const column of this.wanting) {
      const cell = cells[column.index ?? -1];
      if (cell) column.add(cell);
      isAnyFull ||= column.isFull;
    }
    if (isAnyFull) this.wanting = this.wanting.filter(({ isFull }) => !isFull);
  }

  describe(header: Header<never>): ColumnReport[] {
    const fields = fieldsByIndex(header);
    return this.columns
      .filter(({ heading, values }) => values.length > 0 || (heading && !this.isMarc))
      .map(({ name, heading, index = -1, samples, look }) => ({
        column: name,
        heading,
        field: fields.get(index) ?? null,
        samples,
        looksLike: look,
        description: LOOKS[look],
      }));
  }
}
