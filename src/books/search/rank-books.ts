import type { EntityManager } from 'typeorm';
import type { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { foldText } from '../../core/text/fold.js';
import type { BookFilters } from '../book-selection.js';
import { ISBN_PREFIX, toIsbn13, withoutInvisibles } from '../isbn.js';
import { findCandidates, type Sources } from './candidates.js';
import { judge, type Verdict } from './judge.js';
import { type Reading, termsOf } from './terms.js';
import { Vocabulary, type WeighedTerm } from './vocabulary.js';

export interface Ranking {
  /** Best first. */
  ids: string[];
  /** Those of them that hold every word, with one typo in each at most. */
  closeIds: string[];
  /** What the first book answers, if that is not the query as it was typed. */
  loosened?: { searchedFor: string; ignoredWords: string[] };
}

const MAX_RESULTS = 1000;
const MOST_BY_PART = 150;
const MAX_PARTS = 5;
const FEW = 10;
const WHOLLY_NAMED = 0.95;
const ISBN_START = /^97[89]\d{3,10}$/;
// A partial match explains this much of the query, and this much of what the best one does.
const LEAST_EXPLAINED = 0.33;
const LEAST_OF_BEST = 0.75;

/** An ISBN, or the start of one. */
function isbnIn(q: string): string | undefined {
  return (
    toIsbn13(q) ??
    ISBN_START.exec(withoutInvisibles(q).replace(ISBN_PREFIX, '').replace(/[\s-]/g, ''))?.[0]
  );
}

const withAnyArticle = (title: string): string[] => {
  const bare = title.replace(/^(the|an?) /, '');
  return bare ? [bare, `the ${bare}`, `a ${bare}`, `an ${bare}`] : [];
};

const holdsAll = ({ held }: Verdict, terms: WeighedTerm[], ...kinds: Reading['kind'][]): boolean =>
  terms.every(
    ({ isFiller }, at) =>
      isFiller || (held[at] && (kinds.length === 0 || kinds.includes(held[at].kind))),
  );

/** Half the words at least, and not on a guess alone, so that nonsense finds nothing. */
function isGoodInPart({ held, explained, named }: Verdict, terms: WeighedTerm[]): boolean {
  const telling = held.filter((_, at) => !terms[at]?.isFiller);
  const found = telling.filter((reading) => reading !== undefined);
  const isSure =
    found.length > 1 || found.some(({ kind }) => ['typed', 'number', 'form'].includes(kind));
  return (
    isSure && found.length >= telling.length / 2 && (explained >= LEAST_EXPLAINED || named >= 0.85)
  );
}

/** One search, in up to three steps. Each is taken only if the one before found nothing. */
class Search {
  private readonly text: string;
  private readonly isbn?: string;

  constructor(
    private readonly tx: EntityManager,
    q: string,
    private readonly filters: BookFilters,
  ) {
    this.text = foldText(q);
    this.isbn = isbnIn(q);
  }

  async run(): Promise<Ranking> {
    const vocabulary = new Vocabulary(this.tx);
    const typed = await vocabulary.weigh(termsOf(this.text));
    const whole = await this.whole(typed);
    if (this.isbn) return this.ranking(whole, typed);
    if (whole.length > 0)
      return this.ranking([...whole, ...(await this.overlooked(typed, whole))], typed);
    const terms = await vocabulary.withCorrections(typed);
    const corrected = await this.whole(terms);
    // Taking one real word for another is no safer than leaving it out.
    const isPlain = corrected.some(
      ({ held, named }) => named > 0.5 && held.every((reading) => reading?.kind !== 'otherWord'),
    );
    return this.ranking(isPlain ? corrected : await this.partial(terms, corrected), terms);
  }

  private async whole(terms: WeighedTerm[]): Promise<Verdict[]> {
    const { text, isbn } = this;
    const termSets = [terms.filter(({ isFiller }) => !isFiller)];
    const verdicts = await this.judged(terms, {
      termSets,
      titles: [text, ...withAnyArticle(text)],
      isbn,
      most: MAX_RESULTS,
    });
    return verdicts.filter(
      (verdict) => this.isExact(verdict) || (terms.length > 0 ? holdsAll(verdict, terms) : true),
    );
  }

  /** A few books may hold every word by chance. One whose whole title is in the query then follows them. */
  private async overlooked(terms: WeighedTerm[], whole: Verdict[]): Promise<Verdict[]> {
    if (whole.length > FEW || whole.some(({ named }) => named >= WHOLLY_NAMED)) return [];
    const found = await this.judged(terms, {
      termSets: [],
      titles: this.shorterTitles(),
      most: FEW,
    });
    return found
      .filter((verdict) => verdict.named >= WHOLLY_NAMED && !holdsAll(verdict, terms))
      .slice(0, FEW);
  }

  /** The query without its first word, and without its last. */
  private shorterTitles(): string[] {
    const words = this.text.split(' ');
    return [words.slice(1), words.slice(0, -1)].flatMap((rest) => withAnyArticle(rest.join(' ')));
  }

  /** Books that lack one of the rarest words, or hold only the two rarest. */
  private async partial(terms: WeighedTerm[], corrected: Verdict[]): Promise<Verdict[]> {
    const telling = terms.filter(({ isFiller }) => !isFiller);
    const known = telling
      .filter(({ readings }) => readings.length > 0)
      .sort((a, b) => a.books - b.books);
    const rarest = known.slice(0, MAX_PARTS);
    const termSets = [
      ...(known.length < telling.length ? [known] : []),
      ...rarest.map((term) => rarest.filter((other) => other !== term)),
      ...(rarest.length > 3 ? [rarest.slice(0, 2)] : []),
    ];
    const found = await this.judged(terms, {
      termSets,
      titles: this.shorterTitles(),
      most: MOST_BY_PART,
    });
    const ids = new Set(corrected.map(({ book }) => book.id));
    const good = [
      ...corrected,
      ...found.filter((verdict) => !ids.has(verdict.book.id) && isGoodInPart(verdict, terms)),
    ];
    const best = Math.max(...good.map(({ score }) => score));
    return good.filter(({ score }) => score >= best * LEAST_OF_BEST);
  }

  private async judged(terms: WeighedTerm[], sources: Sources): Promise<Verdict[]> {
    return (await findCandidates(this.tx, this.filters, sources)).map((book) => judge(book, terms));
  }

  private isExact({ book }: Verdict): boolean {
    return (
      book.title === this.text ||
      (this.isbn !== undefined && book.isbn13?.startsWith(this.isbn) === true)
    );
  }

  private ranking(verdicts: Verdict[], terms: WeighedTerm[]): Ranking {
    // No score lifts a book over one that holds every word.
    const tierOf = (verdict: Verdict): number => {
      if (this.isExact(verdict)) return 2;
      const isTitleInPlural =
        verdict.named >= WHOLLY_NAMED && holdsAll(verdict, terms, 'typed', 'form');
      if (isTitleInPlural || holdsAll(verdict, terms, 'typed', 'number')) return 1;
      return 0;
    };
    const ranked = verdicts
      .map((verdict) => ({ ...verdict, tier: tierOf(verdict) }))
      .sort((a, b) => b.tier - a.tier || b.score - a.score || (a.book.id < b.book.id ? -1 : 1))
      .slice(0, MAX_RESULTS);
    const isAsTyped = ({ held, tier }: (typeof ranked)[number]): boolean =>
      tier === 2 || held.every((reading) => reading?.kind === 'typed' || reading?.kind === 'start');
    const close = ranked.some(isAsTyped)
      ? ranked.filter(isAsTyped)
      : ranked.filter(
          (verdict) =>
            holdsAll(verdict, terms) &&
            verdict.held.every((reading) => reading?.kind !== 'twoTypos'),
        );
    const [first] = ranked;
    return {
      ids: ranked.map(({ book }) => book.id),
      closeIds: close.map(({ book }) => book.id),
      loosened: first && !isAsTyped(first) ? looseningOf(first, terms) : undefined,
    };
  }
}

function looseningOf({ held }: Verdict, terms: WeighedTerm[]): Ranking['loosened'] {
  const meant = held.flatMap((reading) => reading?.words.join(' ') ?? []);
  return {
    // Two terms that were read as one word give it twice.
    searchedFor: meant.filter((words, at) => words !== meant[at - 1]).join(' '),
    ignoredWords: terms.filter((_, at) => !held[at]).map(({ word }) => word),
  };
}

export function rankBooks(database: Database, q: string, filters: BookFilters): Promise<Ranking> {
  return database.transaction(
    async (tx) => {
      // Under a LIMIT the planner likes to bet on a scan, which is ruinous when the word is rare.
      await sql`SET LOCAL enable_seqscan = off;
        SET LOCAL max_parallel_workers_per_gather = 0`.run(tx);
      return new Search(tx, q, filters).run();
    },
    { waitForCaches: false },
  );
}
