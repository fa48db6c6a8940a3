// Text in the wrong encoding gives words that no language has. These rules count such words.
import iconv from 'iconv-lite';

/** Whether a word with something beyond ASCII in it could be meant. */
export type WordTest = (word: string) => boolean;

// Stands between words in any language.
const SEPARATORS = /[^A-Za-z\u0080-\u{10ffff}]|[\s‘’“”„«»‹›–—…´·•\u00ad№]/u;

export const wordsBeyondAscii = (text: string): string[] =>
  text.split(SEPARATORS).filter((word) => /[^\0-\x7f]/.test(word));

function spelledInOneOf(...alphabets: string[]): WordTest {
  const patterns = alphabets.map((letters) => new RegExp(`^[a-z${letters}]*$`, 'iu'));
  return (word) => {
    const letters = word.replace(/[^\p{L}]|[ªºµ]/gu, '');
    return patterns.some((pattern) => pattern.test(letters));
  };
}

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), 'u');

const NEVER_LATIN = anyOf(
  /[\u0080-\u009f\ufffd]/u,
  // A sign within a word, or before one.
  /\p{L}[^\p{L}®™©°²×]\p{L}|[a-z][ºª][a-z]{2}|^[^\p{L}¿¡©°×€‚½§]\p{L}|[ƒˆ¤¦¨¬¯¸]/u,
  /[^\p{L}¿¡][^\p{L}¿¡®™]/u,
  // No ASCII letter at all, as few words but the Icelandic "þú" have.
  /^(?![¿¡]*(?:[Þþ]|[ÇçÖö][àö]$|.$))[^A-Za-z]{2,}$/u,
  /[^\0-\x7f]{5}/u,
);

export const couldBeLatin: WordTest = (word) => /^[§€£†]+$/.test(word) || !NEVER_LATIN.test(word);

const inWesternAlphabet = spelledInOneOf(
  'àâæçéèêëîïôœùûüÿ',
  'áéíóúüñ',
  'áàâãçéêíóôõúü',
  'àçéèíïóòúü',
  'àéèìòù',
  'äöüßé',
  'åäöæøéü',
  'áðéíóúýþæö',
  'äöõüšž',
  'áéíóúýšž',
);
// Where the letters of Central Europe land when they are read as Western: Čapek, Dvořák, Gdańsk.
const NEVER_WESTERN = /[èÈ][aiouáí]|ø[íá]|[a-z]ñ[cs]|[a-z][³¹¿][a-z]|œ[wcæ]/;
// These may also be a slip, a footnote, or Latin or Estonian.
const SELDOM_WESTERN = /[ìù][a-z]|õ(?!e)|[a-z]û$|[a-zó][³¹¿]|iæ$|[a-z]œn|[a-z]è[jk]/;

export const isMisreadCentral: WordTest = (word) => NEVER_WESTERN.test(word) || !couldBeLatin(word);

/** Turkish letters land on Icelandic ones, but come without Iceland's accents. */
export const isMisreadTurkish = (text: string): boolean =>
  /[ýþð]/i.test(text) && /[çü]|[a-z]þ\b|ý.?.?ý/i.test(text) && !/[áíóúæ]/i.test(text);

export const isWestern: WordTest = (word) =>
  !isMisreadCentral(word) && inWesternAlphabet(word) && !SELDOM_WESTERN.test(word);

const inCentralAlphabet = spelledInOneOf(
  'ąćęłńóśźż',
  'áčďéěíňóřšťúůýž',
  'áäčďéíĺľňóôŕšťúýž',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţ',
  'äöüßéëç',
);

export const isCentralEuropean: WordTest = (word) =>
  /^\p{Lu}*\p{Ll}*$/u.test(word) && /[a-z]|^.{1,3}$/i.test(word) && inCentralAlphabet(word);

export const isCyrillic: WordTest = (word) =>
  /^(?![ЫЬыь])(?:[А-ЯЁІЇЄҐЎЈЉЊЋЂЏ]+|[А-ЯЁІЇЄҐЎЈЉЊЋЂЏ]?[а-яёіїєґўјљњћђџ]+)$/.test(word);

/** East Asian encodings keep their everyday characters in known rows, told by the first byte. */
export function inRowsOf(encoding: string, rows: RegExp): WordTest {
  const isEveryday = (character: string): boolean => {
    const bytes = iconv.encode(character, encoding);
    return bytes.length === 2 && rows.test(bytes.toString('latin1'));
  };
  return (word) => {
    const characters = word.match(/[^\0-\x7f]/gu) ?? [];
    // An accent and the letter after it make one such character, within a Latin word.
    if (word.includes('\ufffd') || /[a-z][^\0-\x7f][a-z]/.test(word)) return false;
    return characters.filter(isEveryday).length >= characters.length * 0.6;
  };
}
