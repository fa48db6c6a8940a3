import type { Language } from '../languages/languages.js';
import { msg, type Phrase } from '../languages/phrase.js';

/** A paragraph that is a list has its heading first. Plain text stays as it is. */
export type Paragraph = Phrase | Phrase[] | string;

export function letterTo(name: string, language: Language, paragraphs: Paragraph[]): string {
  const write = (part: Paragraph): string =>
    Array.isArray(part) ? part.map(write).join('\n- ') : msg`${part}`.in(language);
  return `${[msg`Hello ${name},`, ...paragraphs].map(write).join('\n\n')}\n`;
}
