import { hasLength } from '../../core/http/validation/fields.js';
import { fieldPhrase, msg, type Phrase } from '../../core/languages/phrase.js';
import { toStorable } from '../../core/text/storable.js';
import type { Header } from '../../formats/tables/header.js';
import type { Row } from '../../formats/tables/table.js';
import { isPlaceholder, tidyCell } from '../../formats/tables/tidy-cell.js';
import type { Column } from '../../formats/tables/vocabulary.js';
import { quoted, tooManyCells, wasCut } from '../../imports/row-messages.js';
import type { Tally } from '../../imports/tally.js';
import { codeKeyOf, isCode, MAX_LENGTH } from '../lending-fields.js';
import type { DateReader, Readings } from './days.js';

const ROUNDED = /^\d[.,]\d+e\+\d+$/i;
const NO = /^(no?|f(alse)?|0|nein|non|não|nee|nie|нет|否)$/i;

export const isNo = (text: string): boolean => NO.test(text);

/** One row, read by field. Its first fault rejects it, and otherwise its warnings are reported. */
export class Cells<Field extends string> {
  private fault?: Phrase;
  private readonly warnings: Phrase[] = [];

  constructor(
    readonly header: Header<Field>,
    private readonly row: Row,
  ) {
    const width = header.cells.length;
    if (row.cells.slice(width).some((cell) => cell.trim()))
      this.reject(tooManyCells(row.cells.length, width));
  }

  /** From the field's first column that is filled. */
  text(field: Field): string | undefined {
    for (const { index } of this.header.columns[field] ?? []) {
      const text = tidyCell(this.row.cells[index] ?? '');
      if (text) return text;
    }
    return undefined;
  }

  /** Each of the field's columns that says something. */
  all(field: Field): { column: Column; text: string }[] {
    return (this.header.columns[field] ?? []).flatMap((column) => {
      const text = tidyCell(this.row.cells[column.index] ?? '');
      return text && !isPlaceholder(text) ? { column, text } : [];
    });
  }

  /** As `text`, but "n/a" and its like count as blank. */
  value(field: Field): string | undefined {
    const text = this.text(field);
    return text && isPlaceholder(text) ? this.all(field)[0]?.text : text;
  }

  /** False for "no", and nothing for a blank. */
  says(field: Field): boolean | undefined {
    const text = this.value(field);
    return text === undefined ? undefined : !NO.test(text);
  }

  label(field: Field, max = MAX_LENGTH.label): string | undefined {
    return this.fit(field, this.value(field), max);
  }

  fit(field: Field, text: string | undefined, max: number): string | undefined {
    if (!text || hasLength(text, 0, max)) return text;
    this.warn(wasCut(field, text, max));
    return toStorable(text, max).trim();
  }

  /** A barcode or card. It is never mended, for it must match what is printed. */
  code(field: Field): { code?: string; key?: string } {
    const code = this.value(field);
    if (!code) return {};
    if (ROUNDED.test(code))
      this.reject(
        msg`A spreadsheet has rounded the ${fieldPhrase(field)} ${quoted(code)}; format its column as text`,
      );
    else if (!hasLength(code, 1, MAX_LENGTH.code) || !isCode(code))
      this.reject(
        msg`The ${fieldPhrase(field)} ${quoted(code)} must be at most ${MAX_LENGTH.code} visible characters`,
      );
    return { code, key: codeKeyOf(code) };
  }

  date(field: Field, dates: DateReader): Readings | undefined {
    const text = this.value(field);
    // Systems write the year 9999 for never.
    if (text && /^9999-|[./]9999$/.test(text)) return undefined;
    const readings = text ? dates.read(text) : undefined;
    if (text && !readings) this.reject(msg`The ${fieldPhrase(field)} ${quoted(text)} is no date`);
    return readings;
  }

  warn(message: Phrase): void {
    this.warnings.push(message);
  }

  reject(message: Phrase): void {
    this.fault ??= message;
  }

  /** Reports on the row, once it is read. False if it is rejected. */
  accept(tally: Tally): boolean {
    const { line } = this.row;
    if (this.fault) tally.reject(line, this.fault);
    else for (const warning of this.warnings) tally.warn(line, warning);
    return !this.fault;
  }
}
