// The exports as a person reads them. The imports know these words too, in every language.
import { findLanguage, type Language, LANGUAGES } from '../../core/languages/languages.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import type { ImportedField } from '../../imports/file-fields.js';
import type { Copy } from '../records/copies.dto.js';
import type { ReaderRow } from '../records/reader-fields.js';

export const STATE_NAMES: Record<Copy['state'], Phrase> = {
  available: msg`Available`,
  notForLoan: msg`Not for loan`,
  repair: msg`In repair`,
  missing: msg`Missing`,
  withdrawn: msg`Withdrawn`,
  onLoan: msg`On loan`,
  onHoldShelf: msg`On the hold shelf`,
  lost: msg`Lost`,
};

export const inEveryLanguage = (phrase: Phrase): string[] =>
  LANGUAGES.map((language) => phrase.in(language));

/** The fields, of which those that are exported are also known by their labels. */
export function headedByLabels<Fields extends Record<string, ImportedField>>(
  fields: Fields,
): Fields {
  const entries = Object.entries(fields).map(([name, field]) => {
    const labels = field.exportAt ? inEveryLanguage(field.label) : [];
    return [name, { ...field, headings: [field.headings, ...labels].join() }];
  });
  return Object.fromEntries(entries) as Fields;
}

export const plainCopy = <T extends Pick<Copy, 'state'>>(copy: T, language: Language) => ({
  ...copy,
  state: STATE_NAMES[copy.state].in(language),
});

export const plainReader = (reader: ReaderRow, language: Language) => ({
  ...reader,
  keepHistory: (reader.keepHistory ? msg`Yes` : msg`No`).in(language),
  language: findLanguage(reader.language)?.name ?? reader.language,
});
