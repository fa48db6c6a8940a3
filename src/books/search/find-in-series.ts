import { placeIn, seriesOf } from '../series.js';
import { mainTitleOf, tokensOf, withParts } from '../words.js';
import type { Judged, Verdict } from './judge.js';
import {
  holdsAll,
  MAX_RESULTS,
  MOSTLY_NAMED,
  type Ranking,
  rankingOf,
  WHOLLY_NAMED,
} from './ranking.js';
import { MARKS, numberIn, type SeriesQuery } from './series-query.js';
import { type Reading, termsOf } from './terms.js';
import type { WeighedTerm } from './vocabulary.js';

/** Fahrenheit 451 is a title, and no place in a series. "Twilight: The Graphic Novel, Vol. 2" is not Twilight 2. */
function hasNumberInTitle({ book, held, named }: Verdict, terms: WeighedTerm[]): boolean {
  const title = mainTitleOf(book.title);
  const words = withParts(tokensOf(named < WHOLLY_NAMED ? (title.split(':', 1)[0] ?? '') : title));
  const isInTitle = (reading?: Reading): boolean =>
    (reading?.kind === 'typed' || reading?.kind === 'number') &&
    reading.words.every((word) => words.includes(word));
  const numbers = held.filter((_, at) => numberIn(terms[at]?.word) !== undefined);
  return named >= MOSTLY_NAMED && numbers.length > 0 && numbers.every(isInTitle);
}

/** As Second Opportunities is. */
const isSeriesName = (verdict: Verdict, terms: WeighedTerm[]): boolean =>
  verdict.place !== undefined && verdict.named === 1 && holdsAll(verdict, terms, 'typed');

/** Whether what looked like a place in a series is better read as part of a title, or of the series' name. */
export function isTitle({ verdicts, terms }: Judged, { isGuess, place }: SeriesQuery): boolean {
  const fitting = verdicts.filter(({ held }) =>
    terms.every(({ word, isFiller }, at) => isFiller || MARKS.has(word) || held[at]),
  );
  if (isGuess) return fitting.length > 0;
  return fitting.some(
    (verdict) =>
      hasNumberInTitle(verdict, terms) || (place !== undefined && isSeriesName(verdict, terms)),
  );
}

type Find = (name: string) => Promise<Judged>;

const isAnyNamed = ({ verdicts, terms }: Judged): boolean =>
  verdicts.some((verdict) => verdict.named >= MOSTLY_NAMED && holdsAll(verdict, terms, 'typed'));

/** Children may call a series by its hero or its first book, as in "eragon book 2". */
async function findMembers({ name, place, isGuess }: SeriesQuery, find: Find): Promise<Judged> {
  const membersOf = ({ verdicts, terms }: Judged): Judged => ({
    verdicts: verdicts.filter((verdict) => verdict.place !== undefined),
    terms,
  });
  const found = await find(name);
  const members = membersOf(found);
  // "inferno series" is no reason to put Gabriel's Inferno before Inferno.
  if (place === undefined && isAnyNamed(found) && !isAnyNamed(members))
    return { ...found, verdicts: [] };
  if (members.verdicts.length > 0 || place === undefined || isGuess) return members;
  const [series] = found.verdicts
    .filter(
      (verdict) =>
        holdsAll(verdict, found.terms, 'typed', 'form', 'sound', 'typo') && verdict.named >= 0.4,
    )
    .sort((a, b) => b.score - a.score)
    .flatMap((verdict) => seriesOf(verdict.book) ?? [])
    .filter((one) => placeIn(one) === 1);
  return series ? membersOf(await find(series.name)) : members;
}

/** Of the series that answers best. */
function lastPlaceIn(members: Verdict[]): number {
  const best = Math.max(...members.map(({ named }) => named));
  return Math.max(
    ...members.map(({ named, place = 0 }) =>
      named === best && Number.isInteger(place) ? place : 0,
    ),
  );
}

/** The library lacks that book of the series, and has others. */
const withoutPlace = (plain: Ranking, series: Ranking, { name, place }: SeriesQuery): Ranking => ({
  ids: [...new Set([...series.ids, ...plain.ids])].slice(0, MAX_RESULTS),
  closeIds: plain.closeIds,
  loosened: { searchedFor: series.loosened?.searchedFor ?? name, ignoredWords: [String(place)] },
});

/** Puts the book of that place first, and the rest of its series after. */
export async function withSeriesFirst(
  plain: Ranking,
  asked: SeriesQuery,
  find: Find,
): Promise<Ranking> {
  const { verdicts: members, terms } = await findMembers(asked, find);
  const place = asked.place === 'last' ? lastPlaceIn(members) : asked.place;
  const wanted = members.filter((member) => place === undefined || member.place === place);
  if (wanted.length === 0) {
    const isAnswered = plain.ids.length > 0 && !plain.loosened;
    return isAnswered || asked.isGuess || members.length === 0
      ? plain
      : withoutPlace(plain, rankingOf(members, terms), asked);
  }
  const [first, rest] = [rankingOf(wanted, terms), rankingOf(members, terms)];
  const words = terms.map(({ word }) => word).join(' ');
  const isAsTyped =
    !first.loosened &&
    !asked.isGuess &&
    words ===
      termsOf(asked.name)
        .map(({ word }) => word)
        .join(' ');
  const { searchedFor = words, ignoredWords = [] } = first.loosened ?? {};
  return {
    ids: [...new Set([...first.ids, ...plain.closeIds, ...rest.ids])].slice(0, MAX_RESULTS),
    closeIds: [...new Set([...first.closeIds, ...plain.closeIds])],
    loosened: isAsTyped
      ? undefined
      : { searchedFor: [searchedFor, place].join(' ').trim(), ignoredWords },
  };
}
