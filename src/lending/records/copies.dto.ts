import { ApiProperty, IntersectionType } from '@nestjs/swagger';
import { PageQuery } from '../../core/http/page.js';
import { Nullable, Whole } from '../../core/http/reply-fields.js';
import {
  BooleanField,
  ChoiceField,
  hasLength,
  ListField,
  Satisfies,
  TextField,
  UUID,
  UuidField,
} from '../../core/http/validation/fields.js';
import { InstantField } from '../../core/http/validation/time-fields.js';
import { msg } from '../../core/languages/phrase.js';
import { isStorable } from '../../core/text/storable.js';
import { WithWarnings } from '../desk/warnings.js';
import {
  AmountField,
  CodeField,
  DayField,
  LabelField,
  MAX_LENGTH,
  NoteField,
} from '../lending-fields.js';
import type { Day } from '../policy/days.js';
import { COPY_STATES, type CopyState, STAFF_STATES } from './copy.entity.js';

const MAX_BOOKS = 100;

class CopyDetails {
  @LabelField({ example: 'F TOL' }) callNumber?: string | null;
  @LabelField({ example: 'Main room' }) location?: string | null;
  @LabelField({ example: 'book', description: 'Chooses among the rules of the policy' }) type?:
    string | null;
  @AmountField({ optional: true, example: 899 }) price?: number | null;
  @NoteField() note?: string | null;
}

export class CreateCopy extends CopyDetails {
  @UuidField({ example: '0192b3a4-5c6d-7e8f-9a0b-1c2d3e4f5a6b' }) bookId!: string;
  @CodeField({ optional: true, example: '000123', description: 'Made if there is none' }) barcode?:
    string | null;
  @ChoiceField(STAFF_STATES, { optional: true, example: 'available' }) state?: CopyState | null;
  @BooleanField({
    optional: true,
    example: false,
    description: 'The library had it before, so it does not count as new',
  })
  movedIn?: boolean | null;
}

export class ChangeCopy extends CopyDetails {
  @CodeField({ optional: 'absent', example: '000123' }) barcode?: string;
  @ChoiceField(STAFF_STATES, { optional: 'absent', example: 'available' }) state?: CopyState;
}

export class CopyFilters {
  @TextField({
    max: 255,
    optional: true,
    description: 'Parts of the title, in any order, or the whole barcode or ISBN',
  })
  q?: string | null;
  @UuidField({ optional: true }) bookId?: string | null;
  @CodeField({ optional: true }) barcode?: string | null;
  @UuidField({ optional: true, description: 'Those that this import made' }) importId?:
    string | null;
  @ChoiceField(COPY_STATES, { optional: true }) state?: CopyState | null;
  @LabelField() location?: string | null;
  @LabelField() type?: string | null;
  @BooleanField({ optional: true, description: 'Those in the print queue' }) toPrint?:
    boolean | null;
  @BooleanField({ optional: true, description: 'Those that are available or not for loan' })
  onShelf?: boolean | null;
  @BooleanField({ optional: true }) missingOrLost?: boolean | null;
  @DayField({
    optional: true,
    description: 'For the desk: on the shelf, and not lent on or after this day',
  })
  notLentSince?: Day | null;
  @DayField({ optional: true, description: 'For the desk: added or imported before this day' })
  addedBefore?: Day | null;
  @InstantField('For the desk: not seen since this time, or the start of this day') notSeenSince?:
    string | null;
}

export class CopyQuery extends IntersectionType(PageQuery, CopyFilters) {
  @BooleanField({
    optional: true,
    description: 'Sorts by location and call number, in place of oldest first',
  })
  byShelf?: boolean | null;
}

export const idsIn = (list: string): string[] =>
  list.split(',').map((id) => id.trim().toLowerCase());

export class AvailabilityQuery {
  @TextField({
    max: 4000,
    description: `Up to ${MAX_BOOKS} book ids, separated by commas`,
    rules: [
      Satisfies(
        (list) => idsIn(list).length <= MAX_BOOKS && idsIn(list).every((id) => UUID.test(id)),
        msg`must be at most ${MAX_BOOKS} book ids, separated by commas`,
      ),
    ],
  })
  bookIds!: string;
}

export class Stocktake {
  @ListField({
    max: 1000,
    example: ['000123'],
    items: {},
    accepts: (code) => hasLength(code, 1, MAX_LENGTH.code) && isStorable(code),
    of: msg`barcodes, each a text of at most ${MAX_LENGTH.code} characters`,
  })
  barcodes!: string[];
}

export class StocktakeResult {
  @Whole('How many of the barcodes belong to a copy') seen!: number;
  @ApiProperty({ type: [String] }) unknown!: string[];
  @ApiProperty({
    type: [String],
    description: 'Recorded as on loan or lost; scan these as returns',
  })
  onLoan!: string[];
}

export class Copy extends WithWarnings {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ format: 'uuid' }) bookId!: string;
  @ApiProperty({ example: 'The Hobbit' }) title!: string;
  @ApiProperty({ example: '000123' }) barcode!: string;
  @Nullable() callNumber!: string | null;
  @Nullable() location!: string | null;
  @Nullable() type!: string | null;
  @Nullable({ type: 'integer', description: 'For the desk' }) price!: number | null;
  @Nullable({ description: 'For the desk' }) note!: string | null;
  @ApiProperty({ enum: COPY_STATES }) state!: CopyState;
  @Nullable({ format: 'date' }) dueDate!: string | null;
  @Nullable({ type: Date, description: 'For the desk' }) lastSeenAt!: Date | null;
  @Nullable({ format: 'date', required: false, description: 'Only with the filter notLentSince' })
  lastLentOn?: Day | null;
}

export class Availability {
  @ApiProperty({ format: 'uuid' }) bookId!: string;
  @Whole('All but the lost and withdrawn ones') copies!: number;
  @Whole() available!: number;
  @Whole('Those that are queued') holds!: number;
  @Nullable({ format: 'date' }) nextDueDate!: string | null;
}
