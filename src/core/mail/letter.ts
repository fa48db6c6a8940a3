import type { Language } from '../languages/languages.js';
import { msg, type Phrase } from '../languages/phrase.js';

/** A mail's text. Paragraphs that are plain text stay as they are. */
export const letterTo = (
  name: string,
  language: Language,
  paragraphs: (Phrase | string)[],
): string =>
  `${[msg`Hello ${name},`, ...paragraphs].map((one) => msg`${one}`.in(language)).join('\n\n')}\n`;
