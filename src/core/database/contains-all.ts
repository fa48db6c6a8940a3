import { escapeLike, fragment, type Fragment, joined } from './sql.js';

/** One LIKE for each word, since LIKE ALL can use no trigram index. There must be a word. */
export const containsAll = (text: Fragment, words: string[]): Fragment =>
  joined(
    words.map((word) => fragment`${text} LIKE ${`%${escapeLike(word)}%`}`),
    ' AND ',
  );
