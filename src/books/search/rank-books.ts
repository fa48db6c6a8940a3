import type { Database } from '../../core/database/database.js';
import { type Fragment, sql } from '../../core/database/sql.js';
import { foldText } from '../../core/text/fold.js';
import { ISBN_PREFIX, toIsbn13, withoutInvisibles } from '../isbn.js';
import { withAnyArticle } from '../words.js';
import { type Candidate, findCandidates, type Sources } from './candidates.js';
import { isTitle, withSeriesFirst } from './find-in-series.js';
import { judge, type Judged, type Verdict } from './judge.js';
import {
  holdsAll,
  isHeard,
  MAX_RESULTS,
  MOSTLY_NAMED,
  type Ranking,
  rankingOf,
  WHOLLY_NAMED,
} from './ranking.js';
import { asSeriesQuery } from './series-query.js';
import { isSeveralWords, termsOf } from './terms.js';
import { Vocabulary, type WeighedTerm } from './vocabulary.js';

const MOST_BY_PART = 150;
const MAX_PARTS = 5;
const FEW = 10;
const MANY = 50;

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

/** Half the words at least, and not on a guess alone, so that nonsense finds nothing. */
function isGoodInPart({ held, explained, named }: Verdict, terms: WeighedTerm[]): boolean {
  const telling = held.filter((_, at) => !terms[at]?.isFiller);
  const found = telling.filter((reading) => reading !== undefined);
  const isSure =
    found.length > 1 || found.some(({ kind }) => ['typed', 'number', 'form'].includes(kind));
  return (
    isSure &&
    found.length >= telling.length / 2 &&
    (explained >= LEAST_EXPLAINED || named >= MOSTLY_NAMED)
  );
}

const isKnown = (term?: WeighedTerm): boolean =>
  term?.readings.some(({ kind }) => kind === 'typed') ?? false;

const isConvincing = (verdict: Verdict, terms: WeighedTerm[]): boolean =>
  verdict.named >= WHOLLY_NAMED && holdsAll(verdict, terms);

/** It is wholly named, once words that no book has are corrected. One such word alone may be anything. */
const isPlainSlip = (verdict: Verdict, terms: WeighedTerm[]): boolean =>
  verdict.named >= WHOLLY_NAMED &&
  isSeveralWords(terms.map(({ word }) => word)) &&
  holdsAll(verdict, terms, 'typed', 'form', 'typo', 'twoTypos');

/** One search, in steps. Each is taken only if those before found nothing, or nothing that the query names wholly. */
class Search {
  private readonly text: string;
  private readonly isbn?: string;

  constructor(
    q: string,
    private readonly vocabulary: Vocabulary,
    private readonly candidatesFrom: (sources: Sources) => Promise<Candidate[]>,
  ) {
    this.text = foldText(q);
    this.isbn = isbnIn(q);
  }

  async run(): Promise<Ranking> {
    const found = await this.byWords();
    const isExact = (verdict: Verdict): boolean => this.isExact(verdict);
    const ranking = rankingOf(found.verdicts, found.terms, isExact);
    const asked = this.isbn || found.verdicts.some(isExact) ? undefined : asSeriesQuery(this.text);
    if (!asked || isTitle(found, asked)) return ranking;
    return withSeriesFirst(ranking, asked, (name) =>
      new Search(name, this.vocabulary, this.candidatesFrom).byWords(),
    );
  }

  private async byWords(): Promise<Judged> {
    const { vocabulary } = this;
    const typed = await vocabulary.weigh(termsOf(this.text));
    const whole = await this.whole(typed);
    if (this.isbn) return { verdicts: whole, terms: typed };
    if (whole.length > 0) {
      const others = [
        ...(await this.misheard(typed, whole)),
        ...(await this.overlooked(typed, whole)),
      ];
      return { verdicts: [...whole, ...others], terms: typed };
    }
    const mistyped = await vocabulary.withCorrections(typed);
    const plain = await this.whole(mistyped);
    // Asking for sounds costs more than all the rest.
    if (plain.some((verdict) => isPlainSlip(verdict, mistyped)))
      return { verdicts: plain, terms: mistyped };
    const terms = await vocabulary.withSounds(mistyped);
    // Taking one real word for another is no safer than leaving it out.
    const corrected = (terms === mistyped ? plain : await this.whole(terms)).filter(
      ({ held, named }) =>
        named >= WHOLLY_NAMED ||
        held.every((reading, at) => !isHeard(reading) || !isKnown(typed[at])),
    );
    const isPlain = corrected.some(
      ({ held, named }) => named > 0.5 && held.every((reading) => reading?.kind !== 'otherWord'),
    );
    if (isPlain) return { verdicts: corrected, terms };
    const likely = terms.map((term, at) => (isKnown(typed[at]) ? (mistyped[at] ?? term) : term));
    return { verdicts: await this.partial(likely, corrected), terms };
  }

  /** Some book has both Steven and King in it, but Stephen King was meant. */
  private async misheard(typed: WeighedTerm[], whole: Verdict[]): Promise<Verdict[]> {
    const isNamed = whole.some((verdict) => this.isExact(verdict) || verdict.named >= WHOLLY_NAMED);
    if (isNamed || whole.length > MANY || typed.filter(({ isFiller }) => !isFiller).length < 2)
      return [];
    const terms = await this.vocabulary.withSounds(typed);
    if (terms === typed) return [];
    return (await this.whole(terms)).filter(
      (verdict) => isConvincing(verdict, terms) && verdict.held.some(isHeard),
    );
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
    return (await this.candidatesFrom(sources)).map((book) => judge(book, terms));
  }

  private isExact({ book }: Verdict): boolean {
    return (
      book.title === this.text ||
      (this.isbn !== undefined && book.isbn13?.startsWith(this.isbn) === true)
    );
  }
}

/** `where` is a condition on `books`. */
export function rankBooks(database: Database, q: string, where: Fragment): Promise<Ranking> {
  return database.transaction(
    async (tx) => {
      // Under a LIMIT the planner likes to bet on a scan, which is ruinous when the word is rare.
      await sql`SET LOCAL enable_seqscan = off;
        SET LOCAL max_parallel_workers_per_gather = 0`.run(tx);
      return new Search(q, new Vocabulary(tx), (sources) =>
        findCandidates(tx, where, sources),
      ).run();
    },
    { waitForCaches: false },
  );
}
