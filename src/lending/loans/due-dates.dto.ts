import { ApiProperty } from '@nestjs/swagger';
import { Whole } from '../../core/http/reply-fields.js';
import { DryRun } from '../desk/dry-run.js';
import { DayField, LabelField } from '../lending-fields.js';
import type { Day } from '../policy/days.js';

export class ChangeLoan {
  @DayField({ example: '2027-04-12', description: 'Uses up no renewal, and charges nothing' })
  dueDate!: Day;
}

export class ExtendLoans extends DryRun {
  @DayField({ example: '2027-03-26', description: 'Loans that are due from this day' })
  dueFrom!: Day;
  @DayField({ example: '2027-04-09', description: 'Up to and with this day' }) dueTo!: Day;
  @LabelField({ example: '', description: 'Only those of this class' }) group?: string | null;
  @DayField({ example: '2027-04-12' }) dueDate!: Day;
}

export class LeftOutLoan {
  @ApiProperty({ format: 'uuid' }) loanId!: string;
  @ApiProperty() barcode!: string;
  @ApiProperty({ enum: ['dueNoSooner'] }) reason!: 'dueNoSooner';
}

export class ExtendedLoans {
  @Whole() moved!: number;
  @ApiProperty({
    type: [LeftOutLoan],
    description: 'The first 1,000 that are due on that day or later already',
  })
  leftOut!: LeftOutLoan[];
}
