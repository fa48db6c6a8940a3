import { IsIn } from 'class-validator';
import { findLanguage, TAGS } from '../../languages/languages.js';
import { msg } from '../../languages/phrase.js';
import { Field, saying } from './fields.js';

const OPTIONS = { optional: true, example: 'en' };
const DESCRIPTION = `The language of mails: ${TAGS.join(', ')}`;
const SCHEMA = { type: 'string', maxLength: 35 };

const tagOf = (value: unknown): string | undefined =>
  typeof value === 'string' ? findLanguage(value)?.tag : undefined;

export const LanguageField = (): PropertyDecorator =>
  Field(
    { ...OPTIONS, description: DESCRIPTION },
    SCHEMA,
    (value) => tagOf(value) ?? (typeof value === 'string' ? value.trim() || null : value),
    [IsIn(TAGS, saying(msg`must be one of ${TAGS.join(', ')}`))],
  );

/** For the routes of release 1.0, whose clients may send any `language`, since it was an unknown field there. */
export const AccountLanguageField = (): PropertyDecorator =>
  Field({ ...OPTIONS, description: `${DESCRIPTION}. Any other is ignored` }, SCHEMA, tagOf, []);
