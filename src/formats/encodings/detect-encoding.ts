import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { isInOtherCodePage } from '../../core/text/decode.js';
import {
  couldBeLatin,
  inRowsOf,
  isCentralEuropean,
  isCyrillic,
  isMisreadCentral,
  isMisreadTurkish,
  isWestern,
  wordsBeyondAscii,
  type WordTest,
} from './plausibility.js';

export const WESTERN = 'Windows-1252';
const CENTRAL = 'Windows-1250';
const LATIN_2 = 'ISO-8859-2';
const MIN_MISREAD_WORDS = 3;
// With fewer bytes beyond ASCII than this, statistics say nothing.
const MIN_EVIDENCE = 16;
const MIN_FIT = 0.85;
// Of chardet's confidence, from 0 to 100.
const CLEAR_LEAD = 15;
const MAX_SHOWN = 40;

/** Each with its test, and the names by which chardet votes for it. */
const CANDIDATES: [name: string, test: WordTest, votes: RegExp][] = [
  [CENTRAL, isCentralEuropean, /1250|8859-2/],
  ['Windows-1251', isCyrillic, /1251/],
  ['GBK', inRowsOf('gbk', /^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/), /GB18030/],
  ['Big5', inRowsOf('big5', /^[\xa1-\xc6]/), /Big5/],
  ['Shift_JIS', inRowsOf('shift_jis', /^[\x81-\x83\x88-\x98]/), /Shift_JIS/],
  ['EUC-KR', inRowsOf('euc-kr', /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/), /EUC-KR/],
];
// Never chosen, but shown among the readings.
const OTHERS = [LATIN_2, 'KOI8-R', 'Windows-1253', 'macintosh', 'cp850'];

/** With no `encoding`, none can be trusted. With `readings`, there is doubt, and they show it. */
export interface Verdict {
  encoding?: string;
  readings?: string;
}

/** The share of the sample's words that pass the test. */
function fit(sample: Buffer, encoding: string, test: WordTest): number {
  const words = wordsBeyondAscii(iconv.decode(sample, encoding));
  return words.length > 0 ? words.filter(test).length / words.length : 1;
}

/** How the most doubtful cell reads in each encoding that can read it. */
function readingsOf(cells: Buffer[], names: string[]): string {
  const cell = cells.find((one) => fit(one, WESTERN, isWestern) < 1) ?? cells[0] ?? Buffer.of();
  const readings = [...new Set(names)].flatMap((name) => {
    const text = iconv.decode(cell, name);
    const start = Math.max(0, text.search(/[^\0-\x7f]/) - MAX_SHOWN / 2);
    const shown = text.slice(start, start + MAX_SHOWN).trim();
    return /[\ufffd\p{Cc}]/u.test(shown) && name !== WESTERN
      ? []
      : [`${name} reads ${JSON.stringify(shown)}`];
  });
  return readings.join(', ');
}

interface Rival {
  name: string;
  votes: RegExp;
  fit: number;
}

/** The rival that chardet puts first, if no other comes close. */
function byStatistics(sample: Buffer, rivals: Rival[]): Rival | undefined {
  if (sample.filter((byte) => byte > 0x7f).length < MIN_EVIDENCE) return undefined;
  const guesses = analyse(sample);
  const [best] = guesses;
  if (!best) return undefined;
  const leading = guesses.filter(({ confidence }) => confidence > best.confidence - CLEAR_LEAD);
  const [first, second] = rivals.filter(({ votes }) =>
    leading.some(({ name }) => votes.test(name)),
  );
  return !second && first?.votes.test(best.name) ? first : undefined;
}

/** ISO-8859-2 differs from Windows-1250 in a few letters only. */
const mayBeLatin2 = (sample: Buffer, rival: Rival): boolean =>
  rival.name === CENTRAL &&
  iconv.decode(sample, LATIN_2) !== iconv.decode(sample, CENTRAL) &&
  fit(sample, LATIN_2, isCentralEuropean) >= rival.fit;

/** Judges the cells of a file that are not UTF-8. They are Western unless their spelling says otherwise. */
export function detectEncoding(cells: Buffer[]): Verdict {
  const sample = Buffer.concat(cells.flatMap((cell) => [cell, Buffer.from(' \n')]));
  const text = iconv.decode(sample, WESTERN);
  if (isMisreadTurkish(text) && fit(sample, WESTERN, couldBeLatin) >= MIN_FIT)
    return { encoding: WESTERN, readings: readingsOf(cells, [WESTERN, 'Windows-1254']) };
  const western = fit(sample, WESTERN, isWestern);
  const isForeign = isInOtherCodePage(sample);
  if (western === 1 && !isForeign) return { encoding: WESTERN };

  const rivals = CANDIDATES.map(([name, test, votes]) => ({
    name,
    votes,
    fit: fit(sample, name, test),
  })).filter((rival) => rival.fit >= MIN_FIT && rival.fit > western);
  const central = rivals.find(({ name }) => name === CENTRAL);
  const misread =
    central && western < MIN_FIT
      ? new Set(wordsBeyondAscii(text).filter(isMisreadCentral)).size
      : 0;
  const chosen =
    byStatistics(sample, rivals) ??
    (rivals.length === 1 && misread >= MIN_MISREAD_WORDS ? central : undefined);
  if (chosen && !mayBeLatin2(sample, chosen)) return { encoding: chosen.name };

  const names = [...rivals.map(({ name }) => name), WESTERN, ...CANDIDATES.map(([name]) => name)];
  const readings = readingsOf(cells, [...names, ...OTHERS]);
  const latin = fit(sample, WESTERN, couldBeLatin);
  if (isForeign || misread > 0 || latin < (rivals.length > 0 ? MIN_FIT : 0.5)) return { readings };
  // An odd word or two is no reason to turn a Western file away.
  const isDoubtful = rivals.length > 0 || western < MIN_FIT || latin < 1;
  return { encoding: WESTERN, readings: isDoubtful ? readings : undefined };
}
