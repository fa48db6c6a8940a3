import { ApiProperty } from '@nestjs/swagger';
import { MayBeAbsent, Nullable, Whole } from '../core/http/reply-fields.js';
import type { Phrase } from '../core/languages/phrase.js';

const Counts = (description: string, example: object): PropertyDecorator =>
  ApiProperty({ type: 'object', additionalProperties: { type: 'integer' }, description, example });

export class ImportRecord {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ example: 'books' }) kind!: string;
  @ApiProperty() at!: Date;
  @Nullable({ format: 'uuid', description: 'Null for the command line' }) userId!: string | null;
  @Nullable({ description: 'Null too once the account is deleted' }) username!: string | null;
  @Whole() rows!: number;
  @Whole() created!: number;
  @Whole() duplicates!: number;
  @Whole() rejected!: number;
  @Nullable({ type: Date }) undoneAt!: Date | null;
}

export class KeptRecord {
  @ApiProperty({ example: 'books' }) kind!: string;
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ description: 'Its title, barcode or card' }) label!: string;
  @ApiProperty({ type: String, example: "It is in someone else's collection" }) why!: Phrase;
}

export class UndoReport {
  @Counts('By kind of record', { books: 22 }) removed!: Record<string, number>;
  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'integer' },
    selfRequired: false,
    description: 'How many changed records got old values back',
    example: { readers: 30 },
  })
  restored?: Record<string, number>;
  @Counts('What has been edited or used since, by kind of record', { books: 2 }) kept!: Record<
    string,
    number
  >;
  @ApiProperty({ type: [KeptRecord], description: 'The first 1,000 of each kind' })
  keptRecords!: KeptRecord[];
  @MayBeAbsent('What else the undoing leaves as it is', { type: String }) note?: Phrase;
}
