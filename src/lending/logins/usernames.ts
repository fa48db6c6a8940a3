import { foldText } from '../../core/text/fold.js';
import { wordsOfName } from '../readers/compare-names.js';

const LONGEST_WORD = 12;
const PLAIN = /^[a-z\d]+$/;

/** What a child can type on any keyboard: ann.lee or, where the name is in another script, the card. */
export function usernameFor({ name, card }: { name: string; card: string }): string {
  const words = wordsOfName(name);
  const ends = words.filter((_, at) => at === 0 || at === words.length - 1);
  const fromName = ends.every((word) => PLAIN.test(word))
    ? ends.map((word) => word.slice(0, LONGEST_WORD)).join('.')
    : '';
  if (fromName.length >= 3) return fromName;
  const fromCard = foldText(card)
    .replace(/[^a-z\d]/g, '')
    .slice(0, 2 * LONGEST_WORD);
  return fromCard.length >= 3 ? fromCard : `reader${fromCard}`;
}

/** Numbers a name that is taken, as in ann.lee2, and adds the result to `taken`. */
export function claimUsername(wanted: string, taken: Set<string>): string {
  // A dot keeps p0042.2 apart from the card p00422.
  const stem = /\d$/.test(wanted) ? `${wanted}.` : wanted;
  let username = wanted;
  for (let number = 2; taken.has(username); number++) username = `${stem}${number}`;
  taken.add(username);
  return username;
}
