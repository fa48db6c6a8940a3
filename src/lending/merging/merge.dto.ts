import { ApiProperty } from '@nestjs/swagger';
import { Whole } from '../../core/http/reply-fields.js';
import { UuidField } from '../../core/http/validation/fields.js';
import { DryRun } from '../desk/dry-run.js';

export class MergeBooks extends DryRun {
  @UuidField({ example: '0192b3a4-5c6d-7e8f-9a0b-1c2d3e4f5a6b', description: 'The book that goes' })
  duplicateId!: string;
}

export class MergedBooks {
  @Whole('How many moved') copies!: number;
  @Whole('Open and past ones') loans!: number;
  @Whole('Queued and ready ones') holds!: number;
  @Whole('Of readers who have the other book on loan, or waited for both and keep the better place')
  holdsCancelled!: number;
  @ApiProperty({
    type: [String],
    description: 'The fields that the book lacked, and took from the duplicate',
  })
  filled!: string[];
  @ApiProperty({
    type: [String],
    description: 'The fields in which the duplicate differed; the book keeps its own',
  })
  dropped!: string[];
}
