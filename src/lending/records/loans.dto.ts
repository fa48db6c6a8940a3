import { ApiProperty, IntersectionType } from '@nestjs/swagger';
import { PageQuery } from '../../core/http/page.js';
import { MayBeAbsent, Nullable, Whole } from '../../core/http/reply-fields.js';
import { BooleanField, ChoiceField, Field, UuidField } from '../../core/http/validation/fields.js';
import { InstantField } from '../../core/http/validation/time-fields.js';
import { Overridable } from '../desk/refusals.js';
import { WithWarnings } from '../desk/warnings.js';
import { CodeField, DayField, LabelField } from '../lending-fields.js';
import type { Day } from '../policy/days.js';
import { Copy } from './copies.dto.js';
import { Hold } from './holds.dto.js';
import { LOAN_STATES, type LoanState } from './loan.entity.js';
import { WithReaderDetails } from './reader-details.js';
import { ForReader } from './readers.dto.js';

export class Lend extends ForReader {
  @CodeField({ example: '000123' }) barcode!: string;
  @DayField({
    optional: true,
    example: null,
    description:
      "In place of the policy's date. One in the past enters a loan that is overdue already",
  })
  dueDate?: Day | null;
}

export class Renew extends Overridable {}

export class Return {
  @CodeField({ example: '000123' }) barcode!: string;
  @InstantField('When it came back, if that was earlier: a time, or a day') returnedAt?:
    string | null;

  // Any other value passes with a warning, as release 1.1 ignored the field.
  @Field(
    {
      optional: true,
      example: null,
      description: 'For a damaged copy, which is then set aside for nobody',
    },
    { type: 'string', enum: ['repair'] },
    (value) => (typeof value === 'string' ? value.trim().toLowerCase() || null : value),
    [],
  )
  state?: unknown;
}

export class LoanFilters {
  @UuidField({ optional: true }) readerId?: string | null;
  @UuidField({ optional: true }) bookId?: string | null;
  @ChoiceField(LOAN_STATES, { optional: true }) state?: LoanState | null;
  @BooleanField({ optional: true }) overdue?: boolean | null;
  @LabelField({ description: "The reader's group" }) group?: string | null;
}

export class LoanQuery extends IntersectionType(PageQuery, LoanFilters) {}

export class Loan extends WithReaderDetails {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @Nullable({ format: 'uuid' }) copyId!: string | null;
  @Nullable({ format: 'uuid' }) bookId!: string | null;
  @Nullable({ example: '000123' }) barcode!: string | null;
  @Nullable({ example: 'The Hobbit' }) title!: string | null;
  @Nullable({ format: 'uuid', description: 'Null once the loan is past historyDays' }) readerId!:
    string | null;
  @ApiProperty() loanedAt!: Date;
  @ApiProperty({ format: 'date' }) dueDate!: Day;
  @Nullable({ type: Date }) returnedAt!: Date | null;
  @Whole() renewals!: number;
  @ApiProperty({ enum: LOAN_STATES }) state!: LoanState;
  @ApiProperty({ description: 'Open, and past its due date' }) overdue!: boolean;
}

export class FoundCopy {
  @Whole('What was taken off the balance') reversed!: number;
  @Whole("The reader's credit now, which can be refunded") owedBack!: number;
}

export class Returned extends WithWarnings {
  @ApiProperty() copy!: Copy;
  @Nullable({ type: Loan, description: 'Null if the copy was not out' }) loan!: Loan | null;
  @Nullable({ type: Hold, description: 'The hold that the copy is set aside for' })
  hold!: Hold | null;
  @Whole('The fine that was charged, or 0') fee!: number;
  @MayBeAbsent('Only for a copy whose loan was closed as lost', { type: FoundCopy })
  found?: FoundCopy;
}
