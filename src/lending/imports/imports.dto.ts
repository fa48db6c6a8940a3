import { ApiProperty } from '@nestjs/swagger';
import { MayBeAbsent, Whole } from '../../core/http/reply-fields.js';
import { BooleanField, ChoiceField } from '../../core/http/validation/fields.js';
import { ImportQuery, ImportReport } from '../../imports/import.dto.js';
import { Leaver, OutstandingLeaver } from '../year-end/year-end.dto.js';
import { DATE_ORDERS, type DateOrder } from './days.js';

export class DatedImportQuery extends ImportQuery {
  @ChoiceField(DATE_ORDERS, {
    optional: true,
    description: 'How to read 03/04/2027, if no date in the file shows it',
  })
  dateOrder?: DateOrder | null;
}

export class ReaderImportQuery extends DatedImportQuery {
  @BooleanField({
    optional: true,
    description: 'Readers who are not in the file leave, within the categories that it holds',
  })
  complete?: boolean | null;
}

export class CopyImportReport extends ImportReport {
  @Whole('How many copies the created rows made') copies!: number;
  @Whole('How many books they made') books!: number;
}

const Value = (): PropertyDecorator =>
  ApiProperty({ oneOf: [{ type: 'string', nullable: true }, { type: 'boolean' }] });

export class FieldChange {
  @ApiProperty({ example: 'group' }) field!: string;
  @Value() old!: string | boolean | null;
  @Value() new!: string | boolean | null;
}

export class ChangedReader {
  @Whole() line!: number;
  @ApiProperty() card!: string;
  @ApiProperty({ description: 'Before the change' }) name!: string;
  @ApiProperty({ type: [FieldChange] }) fields!: FieldChange[];
}

export class ReaderImportReport extends ImportReport {
  @Whole('How many of the duplicates changed a known reader') updated!: number;
  @ApiProperty({ type: [ChangedReader], description: 'The first 1,000 of those' })
  changes!: ChangedReader[];
  @Whole('With complete: how many readers leave', { required: false }) left?: number;
  @MayBeAbsent('The first 1,000 of those', { type: [Leaver] }) leavers?: Leaver[];
  @MayBeAbsent('Those of them who have books or a balance', { type: [OutstandingLeaver] })
  outstanding?: OutstandingLeaver[];
}
