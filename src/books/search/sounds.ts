// How an English word sounds, roughly, for those who spell by ear.
import { typosBetween } from './typos.js';

const SPELLINGS: [RegExp, string][] = [
  [/^[gk]n/, 'n'],
  [/^p(?=[sn])|^w(?=r)|(?<=m)[bn]$|(?<=s)t(?=le|en$)|(?<=[ao])l(?=[kmf])|(?<=[ao]u)x$/g, ''],
  [/(?<=en|[rt]|la|c)[oa]?ugh(?=$|s$|ter$|ing$)/g, 'uf'],
  [/(?<=[aeiou])gh/g, ''],
  [/ph/g, 'f'],
  [/ch(?=[rl])|(?<=^s)ch/g, 'k'],
  [/t?ch|sh|[cst]s?i(?=[ao][nlu])|t(?=ure)/g, 'S'],
  [/th/g, 'T'],
  [/dg(?=[eiy])|g(?=[eiy])/g, 'j'],
  [/s?c(?=[eiy])/g, 's'],
  [/qu/g, 'kw'],
  [/x/g, 'ks'],
  [/[cq]/g, 'k'],
  [/z/g, 's'],
  [/(?<=.)h|(?<=[eo])w|(?<=[aiu])w(?![aeiou])|(?<=^t)w(?=o$)/g, ''],
  // Many speakers say no r after a vowel, and children leave it out.
  [/(?<=[aeiouy])r+(?:e(?=[sd]?$)|(?![aeiouyr]))|(?<=[^aeiouy][^aeiouy])re$/g, 'a'],
  [/(?<=[^aeiouy])le(?=s?$)/, 'al'],
  [/(?<=[aeiouy].*[^aeiouy])e(?=[sd]?$)/, ''],
  [/(.)\1+/g, '$1'],
];

/** With each run of vowels as one a. */
export const soundOf = (word: string): string =>
  SPELLINGS.reduce((sound, [spelling, heard]) => sound.replace(spelling, heard), word).replace(
    /[aeiouy]+/g,
    'a',
  );

/** Sounds that are taken for each other, and those that may be heard or not. */
const outlineOf = (sound: string): string =>
  sound
    .replace(/(?<=.)[aw]/g, '')
    .replace(/v/g, 'f')
    .replace(/j/g, 'g')
    .replace(/S/g, 'k')
    .replace(/(?<=.)d$/, 't')
    .replace(/(.)\1+/g, '$1');

/** 0 for the same sound, 1 for a like one, and nothing for another. */
export function soundsApart(one: string, other: string): 0 | 1 | undefined {
  if (one === other) return 0;
  return outlineOf(one) === outlineOf(other) && typosBetween(one, other) <= 2 ? 1 : undefined;
}

// By sound, the letters of which its spelling holds at least one.
const LETTERS: Record<string, string> = {
  f: 'fvpg',
  v: 'fvp',
  k: 'ckqx',
  s: 'sczx',
  S: 'cst',
  T: 't',
  j: 'jg',
  g: 'gj',
  t: 'td',
  d: 'dt',
};
const SILENT_OR_VOWELS = 'aeiouyhwrglx';
const SILENT_BESIDE: Record<string, string> = { n: 'k', m: 'bn', s: 'pt', j: 'd' };
const STARTS: Record<string, string[]> = {
  a: ['a', 'e', 'i', 'o', 'u', 'y'],
  f: ['f', 'ph'],
  k: ['c', 'k', 'q'],
  s: ['s', 'c', 'z', 'ps'],
  S: ['sh', 'ch'],
  T: ['th'],
  j: ['j', 'g'],
  g: ['g', 'j'],
  n: ['n', 'kn', 'gn'],
  r: ['r', 'wr'],
};

/** What narrows the vocabulary to the words that may have this sound. */
export function spellingsOfSound(sound: string): {
  starts: string[];
  allowed: string;
  needed: string[];
} {
  const consonants = [...new Set(sound.replace(/[aw]/g, ''))];
  const needed = consonants.map((one) => LETTERS[one] ?? one);
  return {
    starts: STARTS[sound.charAt(0)] ?? [sound.charAt(0)],
    allowed:
      SILENT_OR_VOWELS +
      needed.join('') +
      consonants.map((one) => SILENT_BESIDE[one] ?? '').join(''),
    needed,
  };
}
