// A number is the same in digits and in English words.

export const UNITS =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES = new Map([
  ['million', 1e6],
  ['thousand', 1000],
  ['hundred', 100],
]);
export const ORDINALS =
  'first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth'.split(
    ' ',
  );

const ordinalDigits = (rank: number): string => `${rank}${['st', 'nd', 'rd'][rank - 1] ?? 'th'}`;

function spell(number: number): string[] {
  const rest = (size: number): string[] => (number % size ? spell(number % size) : []);
  for (const [name, size] of SCALES) {
    if (number >= size) return [...spell(Math.floor(number / size)), name, ...rest(size)];
  }
  return number < 20
    ? [UNITS[number] ?? '']
    : [TENS[Math.floor(number / 10) - 2] ?? '', ...rest(10)];
}

/** The other spellings of one word: 13 as thirteen, 1984 as a year too, and 3rd as third and back. */
export function spellingsOf(word: string): string[][] {
  const rank =
    ORDINALS.findIndex((name, at) => name === word || ordinalDigits(at + 1) === word) + 1;
  if (rank > 0) return [[/\d/.test(word) ? (ORDINALS[rank - 1] ?? '') : ordinalDigits(rank)]];
  if (!/^(0|[1-9]\d{0,8})$/.test(word)) return [];
  const number = Number(word);
  const words = spell(number);
  // "A Thousand Splendid Suns"
  const spellings = words[0] === 'one' && words.length > 1 ? [words, words.slice(1)] : [words];
  const isYear = word.length === 4 && number % 100 >= 10;
  return isYear
    ? [...spellings, [...spell(Math.floor(number / 100)), ...spell(number % 100)]]
    : spellings;
}

function valueOf(words: string[]): number {
  let [total, group] = [0, 0];
  for (const word of words) {
    const scale = SCALES.get(word);
    if (scale === 100) group = (group || 1) * scale;
    else if (scale) [total, group] = [total + (group || 1) * scale, 0];
    else group += TENS.includes(word) ? (TENS.indexOf(word) + 2) * 10 : UNITS.indexOf(word);
  }
  return total + group;
}

/** The digits that these words spell, in one of the ways that `spellingsOf` knows. */
export function digitsOf(words: string[]): string | undefined {
  if (!words.every((word) => UNITS.includes(word) || TENS.includes(word) || SCALES.has(word)))
    return undefined;
  const asYear = valueOf(words.slice(0, 1)) * 100 + valueOf(words.slice(1));
  return [valueOf(words), asYear]
    .map(String)
    .find((digits) => spellingsOf(digits).some((spelt) => spelt.join() === words.join()));
}
