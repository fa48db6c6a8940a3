// A file's header beside the values under it, and the questions that they raise.
import { msg, type Phrase } from '../../core/languages/phrase.js';
import {
  feeding,
  fieldsByIndex,
  type Found,
  type Header,
  type TableKind,
} from '../../formats/tables/header.js';
import { IGNORE, indexOf, letterOf } from '../../formats/tables/named-columns.js';
import type { Headed } from '../../formats/tables/vocabulary.js';
import type { ColumnChoice, QuestionReason } from '../columns.dto.js';
import type { ImportedField } from '../file-fields.js';
import { quoted } from '../row-messages.js';
import type { Tally } from '../tally.js';
import { type Clue, hintFor, isRival, likeliest, printedness } from './clue.js';
import type { FileColumn } from './file-column.js';
import type { Survey } from './survey.js';

const MAX_PROPOSED = 3;
// Other requests wait while columns are judged.
const MAX_JUDGED = 200;

/** What an importer knows about the columns of its files. */
export interface ImportKind<Field extends string = string> extends TableKind<Field> {
  fields: Record<Field, ImportedField & Headed<Field>>;
  clues: Partial<Record<Field, Clue<Field>>>;
}

export class ReviewedColumns {
  constructor(
    public header: Header<never>,
    readonly survey: Survey,
    readonly kind: ImportKind,
    readonly tally: Tally,
  ) {}

  /** The columns that feed no field, but for those that the caller wants left. */
  get unread(): FileColumn[] {
    const { named, cells } = this.header;
    const used = fieldsByIndex(this.header);
    const left = named.flatMap(({ field, column }) =>
      field === IGNORE ? [indexOf(column, cells), column] : [],
    );
    return this.survey.columns.filter(
      ({ index = -1, name }) => !used.has(index) && !left.includes(index) && !left.includes(name),
    );
  }

  get missing(): string[] {
    return this.kind.missingIn(this.header.columns);
  }

  columnsOf(field: string): FileColumn[] {
    const { columns }: Header<string> = this.header;
    return (columns[field] ?? []).flatMap(({ index }) => this.survey.columns[index] ?? []);
  }

  likelyFor(field: string, among = this.unread): FileColumn[] {
    const clue = this.kind.clues[field] ?? {};
    // A known system has said where the field is, so only a clear case speaks against that.
    const isSettled =
      this.header.layout && this.columnsOf(field).some(({ values }) => values.length > 0);
    const isStrong = (column: FileColumn): boolean =>
      hintFor(column, clue) === 1 || (this.survey.isMarc && printedness(column) === 1);
    const filled = among.filter(({ values }) => values.length > 0).slice(0, MAX_JUDGED);
    return likeliest(isSettled ? filled.filter(isStrong) : filled, clue, this.survey);
  }

  /** After the rows are read, so that a column which is filled late counts too. */
  askAboutUnread(): void {
    for (const [field, clue = {}] of Object.entries(this.kind.clues)) {
      const [[read], likely] = [this.columnsOf(field), this.likelyFor(field)];
      const [best] = likely;
      if (!best) continue;
      if (read && clue.isCode) {
        if (isRival(best, read, clue) && !this.isCertain(read))
          this.ask(
            'otherCodes',
            msg`${this.labelOf(field)} was read from ${this.describe(read)}, which may not be what is printed`,
            field,
            [best],
          );
      } else if (
        !read &&
        !this.header.layout &&
        clue.asks?.({
          isHinted: hintFor(best, clue) > 0,
          look: best.look,
          valuesOf: (other) => this.columnsOf(other)[0]?.values,
        })
      )
        this.ask('columnUnread', msg`No column was read as ${this.labelOf(field)}`, field, likely);
    }
  }

  /** Says what was decided, and proposes the first of the columns for the field. */
  ask(
    reason: QuestionReason,
    decided: Phrase,
    field: string,
    likely = this.likelyFor(field),
  ): void {
    const [best, ...others] = likely.slice(0, MAX_PROPOSED);
    if (!best) {
      const option = this.optionWith([
        { field, column: this.survey.isMarc ? 'SUBFIELD' : 'COLUMN' },
      ]);
      this.tally.ask(
        { reason, text: decided, proposal: [] },
        { label: this.labelOf(field), option },
      );
      return;
    }
    const places = others.reduce(
      (list, other) => msg`${list}, or else in ${this.describe(other)}`,
      this.describe(best),
    );
    // A column that is filled in part stays, and the other fills its gaps.
    const kept =
      reason === 'codesMade'
        ? this.columnsOf(field).filter(({ values }) => values.length > 0 && !this.survey.isMarc)
        : [];
    this.propose(reason, msg`${decided}. The answer is probably in ${places}`, field, [
      ...kept,
      best,
    ]);
  }

  /** Says how a column was read, and proposes to leave it unread. */
  doubt(reason: QuestionReason, text: Phrase, { name }: FileColumn): void {
    const proposal = [{ field: IGNORE, column: name }];
    this.tally.ask({ reason, text, proposal }, { option: this.optionWith(proposal) });
  }

  describe({ name, heading, index, samples }: FileColumn): Phrase {
    const values = samples.slice(0, 2).map(quoted).join(', ');
    if (this.survey.isMarc) return msg`field ${heading} (${values})`;
    const letter = index === undefined ? name : letterOf(index);
    return heading
      ? msg`column ${letter}, ${quoted(heading)} (${values})`
      : msg`column ${letter} (${values})`;
  }

  labelOf(field: string): Phrase {
    return msg`"${this.kind.fields[field]?.label ?? field}"`;
  }

  /** The caller's option, with these choices in place of others for their fields and columns. */
  optionWith(choices: ColumnChoice[]): string {
    const others = this.header.named.filter(
      (one) =>
        !choices.some(
          ({ field, column }) => (field === one.field && field !== IGNORE) || column === one.column,
        ),
    );
    return `columns=${[...others, ...choices].map(({ field, column }) => `${field}:${column}`).join()}`;
  }

  propose(reason: QuestionReason, text: Phrase, field: string, columns: FileColumn[]): void {
    const proposal = columns.map(({ name }) => ({ field, column: name }));
    this.tally.ask(
      { reason, text, proposal },
      { label: this.labelOf(field), option: this.optionWith(proposal) },
    );
  }

  isCertain({ index }: FileColumn): boolean {
    return this.header.found.some((one) => one.index === index && one.isCertain);
  }

  feed(found: Found[]): void {
    this.header = { ...this.header, ...feeding(this.kind, found) };
  }
}
