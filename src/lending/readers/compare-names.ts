import { typosBetween } from '../../books/search/typos.js';
import { foldText } from '../../core/text/fold.js';

const TITLE = /^(mr|mrs|ms|miss|mx|dr|prof|herr|frau|mme|sr|sra)$/;

/** The given name first, also of "Lee, Ann". */
export function wordsOfName(name: string): string[] {
  const inOrder = foldText(name).split(',').reverse().join(' ').replace(/['’]/g, '');
  return (inOrder.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).filter((word) => !TITLE.test(word));
}

/** In a short word, one other letter makes another name, above all in Chinese, Japanese and Korean. */
function isAlike(a: string, b: string): boolean {
  const shortestWithTypo = a.length === b.length ? 5 : 4;
  return a === b || (Math.max(a.length, b.length) >= shortestWithTypo && typosBetween(a, b) === 1);
}

const holdsAll = (words: string[], parts: string[]): boolean =>
  parts.every((part) => words.some((word) => isAlike(word, part)));

/**
 * `same`: the names differ only by order, added words or a typo.
 * `unsure`: one may be the other with a new surname or a short form, or they may be two people's.
 */
export function compareNames(one: string, other: string): 'same' | 'unsure' | 'different' {
  const [a, b] = [wordsOfName(one), wordsOfName(other)];
  const [[first = ''], [otherFirst = '']] = [a, b];
  if (!first || !otherFirst) return one === other ? 'same' : 'different';
  if (a.join('') === b.join('') || holdsAll(a, b) || holdsAll(b, a)) return 'same';
  // With more words than two, the first is often a family name.
  if (a.length !== 2 || b.length !== 2) return 'different';
  const hasNewSurname = first.length > 2 && first === otherFirst;
  const hasShortForm = first[0] === otherFirst[0] && a[1] === b[1];
  return hasNewSurname || hasShortForm ? 'unsure' : 'different';
}
