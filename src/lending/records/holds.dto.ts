import { ApiProperty } from '@nestjs/swagger';
import { PageQuery } from '../../core/http/page.js';
import { Nullable } from '../../core/http/reply-fields.js';
import { ChoiceField, IntegerField, UuidField } from '../../core/http/validation/fields.js';
import { DayField } from '../lending-fields.js';
import type { Day } from '../policy/days.js';
import { Copy } from './copies.dto.js';
import { HOLD_STATES, type HoldState } from './hold.entity.js';
import { WithReaderDetails } from './reader-details.js';
import { ForReader } from './readers.dto.js';

export class PlaceHold extends ForReader {
  @UuidField({ example: '0192b3a4-5c6d-7e8f-9a0b-1c2d3e4f5a6b' }) bookId!: string;
}

export class SuspendHold {
  @DayField({
    optional: true,
    example: null,
    description: 'The day on which it is active again; null for now',
  })
  suspendedUntil?: Day | null;
}

export class MoveHold {
  @IntegerField({
    min: 1,
    max: 1_000_000,
    example: 1,
    description: 'Among the queued holds, from 1',
  })
  position!: number;
}

export class HoldQuery extends PageQuery {
  @UuidField({ optional: true }) readerId?: string | null;
  @UuidField({ optional: true }) bookId?: string | null;
  @ChoiceField(HOLD_STATES, { optional: true }) state?: HoldState | null;
}

export class Hold extends WithReaderDetails {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ format: 'uuid' }) bookId!: string;
  @ApiProperty({ example: 'The Hobbit' }) title!: string;
  @Nullable({ format: 'uuid', description: 'Null once the hold is past historyDays' }) readerId!:
    string | null;
  @ApiProperty() placedAt!: Date;
  @ApiProperty({ enum: HOLD_STATES }) state!: HoldState;
  @Nullable({ type: 'integer', description: 'Among the queued holds, from 1' }) position!:
    number | null;
  @Nullable({ description: 'Of the copy that waits' }) barcode!: string | null;
  @Nullable({ format: 'date' }) pickupBy!: Day | null;
  @Nullable({ format: 'date' }) suspendedUntil!: Day | null;
}

export class CopyToPull extends Copy {
  @ApiProperty({ format: 'uuid' }) holdId!: string;
  @ApiProperty({ format: 'uuid' }) readerId!: string;
  @ApiProperty() readerName!: string;
}
