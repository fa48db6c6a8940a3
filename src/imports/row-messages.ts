import { fieldPhrase, msg, Phrase } from '../core/languages/phrase.js';
import { toStorable } from '../core/text/storable.js';

/** A cell's text, for a message about its row. */
export const quoted = (text: string): string =>
  `"${text.length > 80 ? `${toStorable(text, 80)}…` : text}"`;

/** The field is a phrase, so that the report groups these warnings by field. */
export const wasCut = (field: string, text: string, max: number): Phrase =>
  msg`The ${fieldPhrase(field)} ${quoted(text)} was cut to ${max} characters`;

export const tooManyCells = (cells: number, headings: number): Phrase =>
  msg`The row has ${cells} cells under ${headings} headings; put quotes round text that holds the separator`;
