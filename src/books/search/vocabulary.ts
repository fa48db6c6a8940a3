// `book_words` counts, for each word, the books that hold it. A word's count is the sum of its rows.
import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, prepared } from '../../core/database/sql.js';
import { soundOf, soundsApart, spellingsOfSound } from './sounds.js';
import { joinedWithNeighbours, type Reading, respacingsOf, type Term } from './terms.js';
import { typosBetween } from './typos.js';

export interface WeighedTerm extends Term {
  /** About how many books hold it, in any of its readings. */
  books: number;
  /** The rarer, the greater. */
  weight: number;
}

const SHORTEST_CORRECTED = 4;
const SHORTEST_WITH_TWO_TYPOS = 6;
const MAX_CORRECTED_TERMS = 8;
const MAX_CORRECTIONS = 10;
const SPOKEN = /^[a-z]{3,20}$/;
const MOST_JOINED_TERMS = 2;
const MOST_DOUBTED_TERMS = 3;
const MAX_SOUNDS = 16;
const FILLER_WEIGHT = 0.3;

// The empty word stands for the whole catalogue.
const countsOf = (words: string[]) => prepared<{ word: string; books: number | null }>`
  SELECT word, (SELECT sum(books) FROM book_words known WHERE length(known.word) = length(asked.word) AND known.word = asked.word)::int AS books
  FROM unnest(${words}::text[]) asked (word)
  UNION ALL SELECT '', coalesce(sum(books), 0)::int FROM book_counts`;

// A typo adds one letter at most, and takes one away at most, so most words are ruled out by their set of
// letters, which the indexes hold.
const near = (spelling: Fragment, edge: Fragment): Fragment => fragment`
  SELECT word FROM book_words WHERE length(${spelling}) = size
    AND ${spelling} >= ${edge} AND ${spelling} < ${edge} || chr(1114111)
    AND bit_count((letters & ~theirs)::bit(32)) <= typos AND bit_count((theirs & ~letters)::bit(32)) <= typos LIMIT 500`;

const wordsNear = (searches: object[]) => prepared<{ typed: string; word: string }>`
  SELECT typed, word /* not null: typed, word */
  FROM (SELECT *, letters_of(typed) AS theirs FROM json_to_recordset(${JSON.stringify(searches)}) asked (typed text, typos int, start text, "end" text) OFFSET 0) asked,
    generate_series(length(typed) - typos, length(typed) + typos) size,
    LATERAL ((${near(fragment`word`, fragment`start`)}) UNION (${near(fragment`reverse(word)`, fragment`"end"`)})) found`;

// Three of the needed sets of letters rule out nearly all other words.
const wordsSounding = (searches: object[]) => prepared<{ typed: string; word: string }>`
  SELECT typed, word /* not null: typed, word */
  FROM (SELECT typed, start, letters_of(allowed) AS allowed, letters_of(needed[1]) AS one, letters_of(needed[2]) AS two, letters_of(needed[3]) AS three
    FROM json_to_recordset(${JSON.stringify(searches)}) asked (typed text, start text, allowed text, needed text[]) OFFSET 0) asked,
    generate_series(greatest(2, length(typed) - 2), length(typed) + 3) size,
    LATERAL (SELECT word FROM book_words WHERE length(word) = size AND word >= start AND word < start || chr(1114111)
      AND letters & ~allowed = 0 AND letters & one <> 0 AND letters & two <> 0 AND letters & three <> 0 LIMIT 200) found`;

function searchesBySound(typed: string) {
  const { starts, allowed, needed } = spellingsOfSound(soundOf(typed));
  const three = [needed.at(-1), needed.at(-2), needed.at(-3)].map((letters) => letters ?? allowed);
  return starts.map((start) => ({ typed, start, allowed, needed: three }));
}

/** One typo leaves either half of a word whole. Two are looked for if the first letter or the last two are right. */
function searchFor(typed: string, isKnown: boolean) {
  const letters = Array.from(typed);
  const typos = !isKnown && letters.length >= SHORTEST_WITH_TWO_TYPOS ? 2 : 1;
  const half = Math.floor(letters.length / 2);
  const [start, end] =
    typos === 2
      ? [letters.slice(0, 1), letters.slice(-2)]
      : [letters.slice(0, half), letters.slice(half + 1)];
  return { typed, typos, start: start.join(''), end: end.reverse().join('') };
}

/** The further two sounds are apart, the closer their spellings must be. */
const mostTyposFor = (word: string, apart: 0 | 1): number =>
  apart ? Math.max(3, 0.4 * word.length) : 5;

/** What one search has learnt of the catalogue's words. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();

  constructor(private readonly tx: EntityManager) {}

  /** Leaves out the readings that no book holds. */
  async weigh(terms: Term[]): Promise<WeighedTerm[]> {
    await this.learn(terms.flatMap(({ readings }) => readings.flatMap(({ words }) => words)));
    return terms.map((term) => {
      const readings = term.readings.filter(
        (reading) => reading.isStart ?? this.booksWith(reading) > 0,
      );
      const books = readings.reduce(
        (sum, reading) => sum + (reading.kind === 'start' ? 0 : this.booksWith(reading)),
        0,
      );
      const rarity = Math.log(2 + this.count('') / Math.max(1, this.count(term.word) || books));
      return { ...term, readings, books, weight: term.isFiller ? FILLER_WEIGHT : rarity };
    });
  }

  /** The terms, with the catalogue's words that sound like each. With none to ask for, it is the same array. */
  async withSounds(terms: WeighedTerm[]): Promise<WeighedTerm[]> {
    // "ink hart" may be Inkheart. In a longer query, one of the two must be in no book.
    const isUnknown = (at: number): boolean => this.count(terms[at]?.word ?? '') === 0;
    const joinedAt = (at: number): string[] =>
      joinedWithNeighbours(
        terms,
        at,
        (other) => terms.length <= MOST_JOINED_TERMS || isUnknown(at) || isUnknown(other),
      );
    const telling = terms.flatMap(({ word, isFiller }, at) => (isFiller ? [] : { word, at }));
    // In a longer query a real word is taken as it is, since the others find the book.
    const isShort = telling.length <= MOST_DOUBTED_TERMS;
    const spoken = [
      ...telling.map(({ word }) => word),
      ...telling.flatMap(({ at }) => joinedAt(at)),
    ].filter((word) => SPOKEN.test(word) && (isShort || this.count(word) === 0));
    if (spoken.length === 0) return terms;
    const sounds = new Map(
      [...new Set(spoken)].slice(0, MAX_CORRECTED_TERMS).map((word) => [word, soundOf(word)]),
    );
    const found = await wordsSounding([...sounds.keys()].flatMap(searchesBySound)).rows(this.tx);
    const alike = found.flatMap(({ typed, word }) => {
      const apart =
        word === typed ? undefined : soundsApart(sounds.get(typed) ?? '', soundOf(word));
      if (apart === undefined) return [];
      const typos = typosBetween(typed, word);
      return typos > mostTyposFor(word, apart)
        ? []
        : { typed, word, apart, distance: 2 * apart + typos };
    });
    await this.learn(alike.map(({ word }) => word));
    alike.sort((a, b) => a.distance - b.distance || this.count(b.word) - this.count(a.word));
    const soundsOf = (typed: string): Reading[] =>
      alike
        .filter((row) => row.typed === typed)
        .slice(0, MAX_SOUNDS)
        .map(({ word, apart, distance }) => ({
          kind: apart ? 'farSound' : distance > 1 ? 'likeSound' : 'sound',
          words: [word],
        }));
    return this.weigh(
      terms.map((term, at) => {
        const joined = joinedAt(at)
          .flatMap(soundsOf)
          .filter(({ kind }) => kind !== 'farSound');
        return { ...term, readings: [...term.readings, ...soundsOf(term.word), ...joined] };
      }),
    );
  }

  /** The terms, with what else each may have been meant to be. */
  async withCorrections(terms: Term[]): Promise<WeighedTerm[]> {
    const searches = terms
      .filter(({ word }) => Array.from(word).length >= SHORTEST_CORRECTED && !/\d/.test(word))
      .sort((a, b) => this.count(a.word) - this.count(b.word))
      .slice(0, MAX_CORRECTED_TERMS)
      .map(({ word }) => searchFor(word, this.count(word) > 0));
    const found = await wordsNear(searches).rows(this.tx);
    const allowed = new Map(searches.map(({ typed, typos }) => [typed, typos]));
    const close = found
      .map((row) => ({ ...row, typos: typosBetween(row.typed, row.word) }))
      .filter(({ typed, typos }) => typos > 0 && typos <= (allowed.get(typed) ?? 0));
    await this.learn(close.map(({ word }) => word));
    close.sort((a, b) => a.typos - b.typos || this.count(b.word) - this.count(a.word));
    const correctionsOf = (typed: string): Reading[] =>
      close
        .filter((row) => row.typed === typed)
        .slice(0, MAX_CORRECTIONS)
        .map(({ word, typos }) => ({ kind: typos === 1 ? 'typo' : 'twoTypos', words: [word] }));
    return this.weigh(
      terms.map((term, at) => {
        const guesses = [...correctionsOf(term.word), ...respacingsOf(terms, at)].map(
          (guess): Reading =>
            guess.kind === 'typo' && this.count(term.word) > 0
              ? { ...guess, kind: 'otherWord' }
              : guess,
        );
        return { ...term, readings: [...term.readings, ...guesses] };
      }),
    );
  }

  private async learn(words: string[]): Promise<void> {
    const unknown = [...new Set(words)].filter((word) => !this.counts.has(word));
    for (const { word, books } of await countsOf(unknown).rows(this.tx))
      this.counts.set(word, books ?? 0);
  }

  private count(word: string): number {
    return this.counts.get(word) ?? 0;
  }

  private booksWith({ words }: Reading): number {
    return Math.min(...words.map((word) => this.count(word)));
  }
}
