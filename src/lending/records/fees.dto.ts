import { ApiProperty } from '@nestjs/swagger';
import { Nullable, Whole } from '../../core/http/reply-fields.js';
import { ChoiceField } from '../../core/http/validation/fields.js';
import { AmountField, NoteField } from '../lending-fields.js';
import { DESK_KINDS, FEE_KINDS, type FeeKind } from './fee.entity.js';

export class EnterFee {
  @ChoiceField(DESK_KINDS, { example: 'payment' }) kind!: (typeof DESK_KINDS)[number];
  @AmountField({ min: 1, example: 50 }) amount!: number;
  @NoteField({ description: 'The reader can see it' }) note?: string | null;
}

export class Fee {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() at!: Date;
  @ApiProperty({ enum: FEE_KINDS }) kind!: FeeKind;
  @Whole('In minor units; negative for a payment, waiver or reversal') amount!: number;
  @Nullable({ format: 'uuid' }) loanId!: string | null;
  @Nullable() note!: string | null;
}
