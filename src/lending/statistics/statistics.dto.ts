import { ApiProperty } from '@nestjs/swagger';
import { Nullable, Whole } from '../../core/http/reply-fields.js';
import { DayField } from '../lending-fields.js';
import type { Day } from '../policy/days.js';

export class Period {
  @DayField({ optional: true, description: 'By default, a year before the last day' })
  from?: Day | null;
  @DayField({ optional: true, description: 'The last day; by default, today' }) to?: Day | null;
}

export class MonthCount {
  @ApiProperty({ example: '2027-03' }) month!: string;
  @Whole() loans!: number;
}

export class GroupCount {
  @Nullable({ description: "The reader's group at the time of the loan" }) group!: string | null;
  @Whole() loans!: number;
}

class CountedBook {
  @ApiProperty({ format: 'uuid' }) bookId!: string;
  @ApiProperty() title!: string;
}

export class BorrowedBook extends CountedBook {
  @Whole() loans!: number;
}

export class WantedBook extends CountedBook {
  @Whole() holds!: number;
}

export class Statistics {
  @ApiProperty({ format: 'date' }) from!: Day;
  @ApiProperty({ format: 'date' }) to!: Day;
  @Whole() loans!: number;
  @ApiProperty({ type: [MonthCount], description: 'The months that had loans' })
  byMonth!: MonthCount[];
  @ApiProperty({ type: [GroupCount], description: 'The busiest 1,000' }) byGroup!: GroupCount[];
  @ApiProperty({ type: [BorrowedBook], description: 'The first 20' }) mostBorrowed!: BorrowedBook[];
  @ApiProperty({ type: [WantedBook], description: 'The first 20, as of now' })
  longestQueues!: WantedBook[];
}
