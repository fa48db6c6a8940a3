import { toStorable } from '../../core/text/storable.js';
import { unguard } from './write-csv.js';

const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
// Most cells are of Latin letters and digits, and need none of the steps below.
const PLAIN = /^(?! *['=])[ -~\u00a1-\u024f]*$/;
const PLACEHOLDER =
  /^(unknown|n\/a|#n\/a|nan|none|null|\\n|\[?n\.d\.\]?|\[\]|0000-00-00( [0:]+)?|[?–—-]+)$/i;

/** A cell as our own export wrote it. */
export const exactCell = (cell: string): string => unguard(toStorable(cell, Infinity));

/** Without what spreadsheets and web pages add to a text, unseen. */
export function tidyCell(cell: string): string {
  if (PLAIN.test(cell)) return cell.trim();
  const text = exactCell(cell);
  return (/^="(.*)"$/s.exec(text)?.[1] ?? text)
    .replace(/\r+\n?/g, '\n')
    .replaceAll('\u200b', '')
    .replace(NO_BREAK_SPACES, ' ')
    .normalize('NFC')
    .trim();
}

/** The items of a list that is written <one><two>, or nothing if the cell is no such list. */
export const bracketedItems = (text: string): string[] | undefined =>
  text.startsWith('<') && /^(<[^<>]*> ?)+$/.test(text)
    ? text
        .split(/[<>]/)
        .map((item) => item.trim())
        .filter(Boolean)
    : undefined;

export const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);
