import { ApiProperty } from '@nestjs/swagger';
import { Whole } from '../../core/http/reply-fields.js';
import type { Day } from '../policy/days.js';

export class LendingFigures {
  @Whole() loans!: number;
  @Whole('Of those loans') renewals!: number;
  @Whole('Those of the loans that are closed as lost') lost!: number;
  @Whole('How many books they were of') booksLent!: number;
  @Whole() holdsPlaced!: number;
  @Whole('By hand; imported ones were in stock before') copiesAdded!: number;
}

export class MoneyFigures {
  @Whole('Fines, prices and other charges, less what was reversed') charged!: number;
  @Whole() paid!: number;
  @Whole() waived!: number;
  @Whole() refunded!: number;
}

export class PresentFigures {
  @Whole('Those that have copies in stock') books!: number;
  @Whole('All but the missing, lost and withdrawn ones') copies!: number;
  @Whole('The sum of their prices') value!: number;
  @Whole() onLoan!: number;
  @Whole() missingOrLost!: number;
  @Whole('The sum of their prices') valueMissingOrLost!: number;
  @Whole() withdrawn!: number;
  @Whole('Leavers aside') readers!: number;
  @Whole() overdue!: number;
  @Whole('What readers owe, credits aside') owed!: number;
}

export class Figures {
  @ApiProperty({ format: 'date' }) from!: Day;
  @ApiProperty({ format: 'date' }) to!: Day;
  @ApiProperty() lending!: LendingFigures;
  @ApiProperty({ description: 'In minor units, deleted readers included' }) money!: MoneyFigures;
  @ApiProperty({ description: 'As of today, whatever the period' }) now!: PresentFigures;
}
