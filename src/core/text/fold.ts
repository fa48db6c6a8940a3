// Folding is done here and stored, so that no match depends on the database's locale.
// Changing a fold changes stored keys, and so needs a migration.
import { domainToASCII, domainToUnicode } from 'node:url';

// Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. Marks that make another
// letter, as in Devanagari and kana, stay.
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u05c1\u05c2]|[\u064b-\u0655]|\u00ad|\u200b/g;
const PLAIN_FORMS: Record<string, string> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '–': '-',
  '—': '-',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

// The round trip through capitals unites ß with ss, and the two Greek sigmas.
const foldCase = (text: string): string => text.toLowerCase().toUpperCase().toLowerCase();

/** One key for every letter case and Unicode composition of a username. */
export function foldIdentity(text: string): string {
  return foldCase(text.normalize('NFKC')).normalize('NFKC');
}

// Node reads a domain as a URL's host, and would cut it at a slash or decode a percent sign.
const DOMAIN_CHARACTERS = /^[\w.\P{ASCII}-]+$/u;
const INTERNATIONAL = /\P{ASCII}|xn--/iu;

/** As IDNA 2008 and the mailer read it: punycode is decoded, and ß and ς are letters of their own. */
function foldDomain(domain: string): string {
  const isMapped = INTERNATIONAL.test(domain) && DOMAIN_CHARACTERS.test(domain);
  return (
    (isMapped && domainToUnicode(domainToASCII(domain))) || domain.normalize('NFKC').toLowerCase()
  );
}

/** One key for every spelling of an e-mail address. Its local part is folded as a username is. */
export function foldAddress(address: string): string {
  const at = Math.max(...['@', '＠', '﹫'].map((sign) => address.lastIndexOf(sign)));
  return foldIdentity(address.slice(0, at + 1)) + foldDomain(address.slice(at + 1));
}

const foldFully = (text: string): string =>
  foldCase(text.normalize('NFKD'))
    .replace(ACCENTS, '')
    .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter] ?? letter)
    .normalize('NFC');

// Western letters fold one by one, and looking them up is several times as fast.
const WESTERN_TEXT = /^[ -~À-ÿ]*$/;
const WESTERN_LETTERS = new Map(
  Array.from({ length: 64 }, (_, at) => String.fromCharCode(0xc0 + at)).map((letter) => [
    letter,
    foldFully(letter),
  ]),
);

/** One key for every letter case, accenting and spacing of catalogue text. */
export function foldText(text: string): string {
  if (!WESTERN_TEXT.test(text)) return foldFully(text).replace(/\s+/g, ' ').trim();
  return text
    .toLowerCase()
    .replace(/[À-ÿ]| {2,}/g, (found) => WESTERN_LETTERS.get(found) ?? ' ')
    .trim();
}
