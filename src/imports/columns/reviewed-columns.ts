// Holds a header against the values under it, and asks where they leave doubt.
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
import { type ColumnChoice, LOOKS, type QuestionReason } from '../columns.dto.js';
import type { ImportedField } from '../file-fields.js';
import { quoted } from '../row-messages.js';
import type { Tally } from '../tally.js';
import { type Clue, contradicts, hintFor, isRival, likeliest } from './clue.js';
import type { FileColumn } from './file-column.js';
import type { Survey } from './survey.js';

const MAX_PROPOSED = 3;
// UTF-8 that was read as Western and saved again, as "Ã©" for "é".
const GARBLED = /\p{Ll}Ã[\u00a1-\u00bc]|â€|([ÐÑ][\u0080-\u00bf]){2}/u;

/** What an importer knows about the columns of its files. */
export interface ImportKind<Field extends string = string> extends TableKind<Field> {
  fields: Record<Field, ImportedField & Headed<Field>>;
  clues: Partial<Record<Field, Clue<Field>>>;
}

export class ReviewedColumns {
  constructor(
    public header: Header<never>,
    readonly survey: Survey,
    private readonly kind: ImportKind,
    private readonly tally: Tally,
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
    // A known system has said where the field is, so only a plain heading speaks against that.
    const isSettled =
      !this.survey.isMarc &&
      this.header.layout &&
      this.columnsOf(field).some(({ values }) => values.length > 0);
    return likeliest(
      isSettled ? among.filter((column) => hintFor(column, clue) === 1) : among,
      clue,
      this.survey,
    );
  }

  /** Changes the header where the values speak against it, and says so. */
  review(): void {
    this.leaveSecrets();
    this.passOverEmpty();
    this.warnOfGarbled();
    if (!this.header.isOwnExport && !this.survey.isMarc) this.dropContradicted();
    for (const [field, clue = {}] of Object.entries(this.kind.clues))
      if (clue.isTaken) this.take(field, clue);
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

  private propose(
    reason: QuestionReason,
    text: Phrase,
    field: string,
    columns: FileColumn[],
  ): void {
    const proposal = columns.map(({ name }) => ({ field, column: name }));
    this.tally.ask(
      { reason, text, proposal },
      { label: this.labelOf(field), option: this.optionWith(proposal) },
    );
  }

  private isCertain({ index }: FileColumn): boolean {
    return this.header.found.some((one) => one.index === index && one.isCertain);
  }

  private feed(found: Found[]): void {
    this.header = { ...this.header, ...feeding(this.kind, found) };
  }

  private leaveSecrets(): void {
    const secret = this.header.found.filter(
      ({ index, isCertain }) => this.survey.columns[index]?.[isCertain ? 'isPassword' : 'isSecret'],
    );
    for (const { heading } of secret)
      this.tally.warnOfFile(
        msg`The column ${quoted(heading)} looks like passwords, which are never read`,
      );
    this.feed(this.header.found.filter((one) => !secret.includes(one)));
  }

  private warnOfGarbled(): void {
    const isGarbled = (value: string): boolean => GARBLED.test(value);
    const value = [...fieldsByIndex(this.header).keys()].flatMap(
      (index) => this.survey.columns[index]?.values.find(isGarbled) ?? [],
    );
    if (value[0] && !this.header.isOwnExport)
      this.tally.warnOfFile(
        msg`Text such as ${quoted(value[0])} was garbled before it reached this file; export it again as UTF-8`,
      );
  }

  /** A field that takes one column gets its next too, if the best is empty in the first rows. */
  private passOverEmpty(): void {
    const { found } = this.header;
    const isFilled = ({ index }: Found): boolean =>
      Boolean(this.survey.columns[index]?.values.length);
    const standsIn = (one: Found): boolean => {
      const rivals = found.filter(({ field }) => field === one.field);
      return (
        one !== rivals[0] &&
        one === rivals.find(isFilled) &&
        Boolean(this.kind.clues[one.field]?.isCode)
      );
    };
    this.feed(found.map((one) => (standsIn(one) ? { ...one, standsIn: true } : one)));
  }

  private dropContradicted(): void {
    const isWrong = ({ index, field, isCertain }: Found): boolean => {
      const column = this.survey.columns[index];
      return !isCertain && column !== undefined && contradicts(column, this.kind.clues[field]);
    };
    const [{ found }, read] = [this.header, fieldsByIndex(this.header)];
    const wasEnough = this.missing.length === 0;
    const wrong = found.filter(isWrong);
    this.feed(found.filter((one) => !wrong.includes(one)));
    // Without its title a file would be refused, so a column for that stays, unless another has changed places with it.
    for (const field of wasEnough ? this.missing : []) {
      const [other] = this.likelyFor(
        field,
        wrong.flatMap(({ index }) => this.survey.columns[index] ?? []),
      );
      if (other) this.read(field, other);
    }
    const needed =
      wasEnough && this.missing.length > 0
        ? wrong.filter(
            ({ field }) =>
              this.missing.includes(field) ||
              this.missing.includes(this.kind.fields[field]?.partOf ?? ''),
          )
        : [];
    this.feed([...this.header.found, ...needed]);

    const now = fieldsByIndex(this.header);
    for (const { index, field } of wrong) {
      const column = this.survey.columns[index];
      if (!column || !read.has(index)) continue;
      const doubt = msg`The heading says ${this.labelOf(field)}, but ${this.describe(column)} holds ${LOOKS[column.look]}`;
      if (now.get(index) === field) this.ask('headingDoubted', doubt, field);
      else
        this.propose('headingDoubted', msg`${doubt}, so it was not read as that`, field, [column]);
    }
  }

  private take(field: string, clue: Clue): void {
    if (this.columnsOf(field).some((column) => this.isCertain(column))) return;
    for (const column of this.likelyFor(field))
      if (hintFor(column, clue) > 0) this.read(field, column);
  }

  private read(field: string, column: FileColumn): void {
    const { index = -1, heading, name } = column;
    this.feed([...this.header.found, { field, index, heading: heading || name, name: '' }]);
    this.doubt(
      'columnGuessed',
      msg`${this.labelOf(field)} was read from ${this.describe(column)}, because of its values`,
      column,
    );
  }
}
