import { ApiPropertyOptional } from '@nestjs/swagger';
import { hasLength, ListField, TextField } from '../core/http/validation/fields.js';
import { msg } from '../core/languages/phrase.js';
import { isStorable } from '../core/text/storable.js';

export const DETAIL_LENGTH = {
  description: 5000,
  subjects: 200,
  series: 500,
  volume: 50,
  edition: 200,
  language: 50,
  scriptTitle: 1000,
  scriptAuthor: 1000,
};
export const MAX_SUBJECTS = 50;

const Detail = (
  name: keyof typeof DETAIL_LENGTH,
  example: string,
  acceptsNumber = false,
): PropertyDecorator =>
  TextField({ max: DETAIL_LENGTH[name], optional: true, example, acceptsNumber });

export class ChangeDetails {
  @Detail('description', 'A hobbit sets out to win back a treasure.') description?: string | null;
  @ListField({
    optional: true,
    max: MAX_SUBJECTS,
    example: ['Dragons', 'Quests'],
    items: {},
    accepts: (subject) => hasLength(subject, 1, DETAIL_LENGTH.subjects) && isStorable(subject),
    of: msg`texts of at most ${DETAIL_LENGTH.subjects} characters`,
  })
  subjects?: string[] | null;
  @Detail('series', 'Middle-earth') series?: string | null;
  @Detail('volume', '1', true) volume?: string | null;
  @Detail('edition', '2nd ed.', true) edition?: string | null;
  @Detail('language', 'eng') language?: string | null;
  @Detail('scriptTitle', '') scriptTitle?: string | null;
  @Detail('scriptAuthor', '') scriptAuthor?: string | null;
}

/** Holds only those that the book has. */
export class BookDetails {
  @ApiPropertyOptional() description?: string;
  @ApiPropertyOptional({ type: [String] }) subjects?: string[];
  @ApiPropertyOptional() series?: string;
  @ApiPropertyOptional() volume?: string;
  @ApiPropertyOptional() edition?: string;
  @ApiPropertyOptional() language?: string;
  @ApiPropertyOptional({ description: 'The title in its own script, beside a romanised one' })
  scriptTitle?: string;
  @ApiPropertyOptional({ description: 'The author, likewise' }) scriptAuthor?: string;
}

/** Leaves out what is null or empty, and gives null if that is all. */
export function toDetails(given: ChangeDetails | null | undefined): BookDetails | null {
  const filled = Object.entries(given ?? {}).filter(
    ([, value]) => (value as string | string[] | null | undefined)?.length,
  );
  return filled.length > 0 ? Object.fromEntries(filled) : null;
}
