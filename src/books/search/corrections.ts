import type { EntityManager } from 'typeorm';

const SHORTEST_CORRECTED = 4;
const MAX_CORRECTIONS = 30;

/** LIKE patterns for a word with one letter wrong, missing, extra, or swapped with the next. */
function patternsNear(letters: string[]): string[] {
  const edits = letters.flatMap((letter, at) => [
    letters.toSpliced(at, 1, '_'),
    letters.toSpliced(at, 0, '_'),
    letters.toSpliced(at, 1),
    letters.toSpliced(at, 2, letters[at + 1] ?? '', letter),
  ]);
  return [...new Set([...edits, [...letters, '_']].map((edit) => edit.join('')))];
}

/** The catalogue's words that are one typo away. */
export async function correctionsOf(tx: EntityManager, word: string): Promise<string[]> {
  const letters = Array.from(word);
  if (letters.length < SHORTEST_CORRECTED) return [];
  // One typo leaves either the start or the end whole, and each of those has an index.
  const middle = Math.floor(letters.length / 2);
  const start = letters.slice(0, middle).join('');
  const reversedEnd = letters
    .slice(middle + 1)
    .reverse()
    .join('');
  const rows = await tx.query<{ word: string }[]>(
    `SELECT word FROM (
       SELECT word FROM book_words WHERE length(word) = ANY($1) AND word ^@ $2 AND word LIKE ANY($4)
       UNION
       SELECT word FROM book_words WHERE length(word) = ANY($1) AND reverse(word) ^@ $3 AND word LIKE ANY($4)
     ) near ORDER BY word ^@ $2 DESC, word LIMIT ${MAX_CORRECTIONS}`,
    [
      [letters.length - 1, letters.length, letters.length + 1],
      start,
      reversedEnd,
      patternsNear(letters),
    ],
  );
  return rows.map((row) => row.word);
}
