import { ApiProperty } from '@nestjs/swagger';
import { ValidateBy } from 'class-validator';
import { Nullable, Whole } from '../../core/http/reply-fields.js';
import { Field, hasLength, ListField, saying } from '../../core/http/validation/fields.js';
import { IdsField } from '../../core/http/validation/ids-field.js';
import { msg } from '../../core/languages/phrase.js';
import { isJsonObject } from '../../core/text/json.js';
import { isStorable } from '../../core/text/storable.js';
import { DryRun } from '../desk/dry-run.js';
import { WithWarnings } from '../desk/warnings.js';
import { MAX_LENGTH } from '../lending-fields.js';

const MAX_CLASSES = 1000;

const isClass = (name: unknown): boolean =>
  typeof name === 'string' && hasLength(name.trim(), 1, MAX_LENGTH.label) && isStorable(name);

const areMoves = (moves: unknown): boolean =>
  isJsonObject(moves) &&
  Object.keys(moves).length <= MAX_CLASSES &&
  Object.entries(moves).flat().every(isClass);

export class EndYear extends DryRun {
  @Field(
    {
      optional: true,
      example: { '5A': '6A' },
      description: 'By class, the one that it becomes. All move at once',
    },
    {
      type: 'object',
      additionalProperties: { type: 'string' },
      maxProperties: MAX_CLASSES,
      required: undefined,
      selfRequired: false,
    },
    (moves) => moves,
    [
      ValidateBy(
        { name: 'moves', validator: { validate: areMoves } },
        saying(
          msg`must give at most ${MAX_CLASSES} classes a new name each, of at most ${MAX_LENGTH.label} characters`,
        ),
      ),
    ],
  )
  moves?: Record<string, string> | null;

  @ListField({
    optional: true,
    max: MAX_CLASSES,
    example: ['6A'],
    items: {},
    accepts: isClass,
    of: msg`texts of at most ${MAX_LENGTH.label} characters`,
    description: 'The classes that leave',
  })
  leaving?: string[] | null;

  @IdsField({ description: 'Single readers who leave' }) readerIds?: string[] | null;
}

export class Leaver {
  @ApiProperty({ format: 'uuid' }) readerId!: string;
  @ApiProperty({ example: 'Ann Lee' }) name!: string;
  @ApiProperty() card!: string;
  @Nullable({ description: 'The class that they left' }) group!: string | null;
}

export class OutstandingLeaver extends Leaver {
  @Whole('How many are open') loans!: number;
  @Whole('What is owed, in minor units; a credit is negative') balance!: number;
}

export class YearEndResult extends WithWarnings {
  @Nullable({
    format: 'uuid',
    description: 'For undoing it. Null in a dry run, and if nothing changed',
  })
  id!: string | null;
  @Whole() moved!: number;
  @Whole() left!: number;
  @ApiProperty({
    type: [OutstandingLeaver],
    description: 'These are not deleted until that is settled',
  })
  outstanding!: OutstandingLeaver[];
}

export class YearEndRecord {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() at!: Date;
  @Whole() moved!: number;
  @Whole() left!: number;
  @ApiProperty({ description: 'Until then it can be undone' }) finalAt!: Date;
  @Nullable({ type: Date }) undoneAt!: Date | null;
}

export class UndoneYearEnd extends WithWarnings {
  @Whole('How many are in their old classes again') moved!: number;
  @Whole('How many leavers are back') left!: number;
}
