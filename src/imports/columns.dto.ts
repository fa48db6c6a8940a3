import { ApiProperty } from '@nestjs/swagger';
import { Nullable } from '../core/http/reply-fields.js';
import { msg, type Phrase } from '../core/languages/phrase.js';

/** What a column can look like. */
export const LOOKS = {
  codes: msg`unique codes`,
  repeatedCodes: msg`codes that repeat`,
  rowNumbers: msg`row numbers`,
  numbers: msg`small numbers`,
  isbns: msg`ISBNs`,
  years: msg`years`,
  dates: msg`dates`,
  prices: msg`prices`,
  names: msg`names`,
  emailAddresses: msg`e-mail addresses`,
  streetAddresses: msg`street addresses`,
  webAddresses: msg`web addresses`,
  flags: msg`yes or no`,
  labels: msg`a few repeated words`,
  text: msg`text`,
  secrets: msg`passwords`,
  nothing: msg`nothing`,
};

export type Look = keyof typeof LOOKS;

/** In the order in which a report lists them. */
export const QUESTION_REASONS = [
  'columnMissing',
  'codesMade',
  'noCopies',
  'booksMerged',
  'otherCodes',
  'madeBefore',
  'headingDoubted',
  'columnGuessed',
  'columnUnread',
  'stateUnknown',
  'sheetsUnread',
] as const;
export type QuestionReason = (typeof QUESTION_REASONS)[number];

export class ColumnChoice {
  @ApiProperty({ example: 'barcode' }) field!: string;
  @ApiProperty({ example: 'C' }) column!: string;
}

export class ImportQuestion {
  @ApiProperty({ enum: QUESTION_REASONS }) reason!: QuestionReason;
  @ApiProperty({ type: String, description: 'The message, without the option to pass' })
  text!: Phrase;
  @ApiProperty({
    type: [ColumnChoice],
    description: 'For the option columns. Empty if no column is likely',
  })
  proposal!: ColumnChoice[];
}

export class ColumnReport {
  @ApiProperty({ example: 'C', description: 'Its name for the option columns' }) column!: string;
  @ApiProperty({ example: 'Stock no', description: 'Empty if it has none' }) heading!: string;
  @Nullable({ description: 'Null if it was not read' }) field!: string | null;
  @ApiProperty({ type: [String], example: ['801', '802'], description: 'None of passwords' })
  samples!: string[];
  @ApiProperty({ enum: Object.keys(LOOKS) }) looksLike!: Look;
  @ApiProperty({ type: String, example: 'unique codes', description: 'The same, in words' })
  description!: Phrase;
}
