import { ApiProperty } from '@nestjs/swagger';
import type { Phrase } from '../../core/languages/phrase.js';

export class WithWarnings {
  @ApiProperty({
    type: [String],
    required: false,
    description:
      'What the desk should know, though nothing was refused. Absent if there is nothing, and in lists',
  })
  warnings?: Phrase[];
}
