import { toStorable } from '../../core/text/storable.js';
import { unguard } from './write-csv.js';

const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
const PLACEHOLDER = /^(unknown|n\/a|#n\/a|nan|none|null|\\n|\[?n\.d\.\]?|\[\]|[?–—-]+)$/i;

/** A cell as our own export wrote it. */
export const exactCell = (cell: string): string => unguard(toStorable(cell, Infinity));

/** Without what spreadsheets and web pages add to a text, unseen. */
export function tidyCell(cell: string): string {
  const text = exactCell(cell);
  return (/^="(.*)"$/s.exec(text)?.[1] ?? text)
    .replace(/\r+\n?/g, '\n')
    .replaceAll('\u200b', '')
    .replace(NO_BREAK_SPACES, ' ')
    .normalize('NFC')
    .trim();
}

export const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);
