// Queries made by rule from a catalogue's titles, as people mistype and misremember them.

const NUMBERS = 'one two three four five six seven eight nine ten eleven twelve thirteen'.split(
  ' ',
);
const EXTRAS = ['book', 'novel', 'story', 'series', 'paperback', 'audiobook'];
const STAND_INS = ['little', 'great', 'last', 'dark', 'house', 'night', 'world', 'secret'];
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** What a reader calls the book: no series, no subtitle, no punctuation. */
export const nameOf = ({ title }) =>
  title
    .split(/ \(|:/)[0]
    .toLowerCase()
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();

export const firstAuthorOf = ({ author }) => author?.split(',')[0].toLowerCase().trim();

/** As Goodreads ends a title: (Discworld, #3). */
export function seriesOf({ title }) {
  const [, name, volume] = /\(([^()#]+?),? #(\d+)\)$/.exec(title) ?? [];
  return name && { name: nameOf({ title: name }), volume: Number(volume) };
}

// Ways of spelling a word as it sounds. A word gets two of them, where it can.
const BY_EAR = [
  [/ph/, 'f'],
  [/(?<=e)ph(?=e)/, 'v'],
  [/ck/, 'k'],
  [/c(?=[aou])/, 'k'],
  [/^k(?=[aou])/, 'c'],
  [/c(?=[ei])/, 's'],
  [/chr/, 'cr'],
  [/^kn/, 'n'],
  [/^wr/, 'r'],
  [/^wh(?=[aei])/, 'w'],
  [/mb$/, 'm'],
  [/igh/, 'y'],
  [/tion/, 'shun'],
  [/tch/, 'ch'],
  [/dge/, 'j'],
  [/qu/, 'kw'],
  [/(?<=.)x/, 'ks'],
  [/([b-df-hj-np-tv-z])\1/, '$1'],
  [/(?<=[aeiou])([lmnpt])(?=[aeiou])/, '$1$1'],
  [/(?<=[aeiou])s(?=[aeiou])/, 'z'],
  [/ea/, 'ee'],
  [/ee/, 'ea'],
  [/ie/, 'ee'],
  [/oa/, 'o'],
  [/ai/, 'ay'],
  [/oo/, 'u'],
  [/ou/, 'ow'],
  [/au/, 'or'],
  [/(?<=[aeiou])h(?![aeiou])/, ''],
  [/(?<=..)[aeo]r$/, 'a'],
  [/(?<=.)[iu]r(?![aeiour])/, 'er'],
  [/(?<=[^aeiou])y$/, 'ee'],
  [/(?<=[^aeiou])le$/, 'ul'],
  [/(?<=[aeiou][^aeioucg])e$/, ''],
  [/(?<=...)[aeo]n$/, 'un'],
];
const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth'.split(' ');

/** By kind, what makes a query of a book's words; or nothing, if the book does not lend itself to it. */
function kindsWith(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const change = (words, suits, how) => {
    const at = pick([...words.keys()].filter((place) => suits(words[place])));
    return at === undefined ? undefined : words.with(at, how(words[at]));
  };
  const typo = (word) => {
    const at = 1 + Math.floor(random() * (word.length - 2));
    const [before, letter, next, after] = [
      word.slice(0, at),
      word[at],
      word[at + 1],
      word.slice(at + 2),
    ];
    const edit = pick([next, next + letter, pick(LETTERS) + next, letter + pick(LETTERS) + next]);
    return before + edit + after === word ? typo(word) : before + edit + after;
  };
  const isLong = (least) => (word) => word.length >= least && /^\p{L}+$/u.test(word);
  const byEar = (word) => {
    const rules = BY_EAR.filter(([spelling]) => spelling.test(word));
    return rules.length > 0 ? word.replace(...pick(rules)).replace(...pick(rules)) : word;
  };
  const spellByEar = (words) => {
    const spelt = words.map((word) => (isLong(4)(word) ? byEar(word) : word));
    return spelt.join() !== words.join() && spelt;
  };
  const isArticle = (word) => /^(the|an?)$/.test(word);
  return {
    'Exact title': (words) => words,
    'With the surname': (words, author) => author && [...words, author.split(' ').at(-1)],
    'With "by" and the author': (words, author) => author && [...words, 'by', author],
    'One typo': (words) => change(words, isLong(5), typo),
    'A plural': (words) =>
      change(words, isLong(4), (word) => (word.endsWith('s') ? word.slice(0, -1) : `${word}s`)),
    'A wrong or added article': (words) =>
      isArticle(words[0]) ? words.with(0, words[0] === 'the' ? 'a' : 'the') : ['the', ...words],
    'Two typos in a long word': (words) => change(words, isLong(8), (word) => typo(typo(word))),
    'An extra word': (words) => [...words, pick(EXTRAS)],
    'One word misremembered': (words) =>
      words.filter(isLong(4)).length >= 3 &&
      change(words, isLong(4), (word) => pick(STAND_INS.filter((other) => other !== word))),
    'A digit for a number word': (words) =>
      change(
        words,
        (word) => NUMBERS.includes(word),
        (word) => NUMBERS.indexOf(word) + 1,
      ),
    'An author': (_, author) => author && [author],
    'An author, by ear': (_, author) => author && spellByEar(author.split(' ')),
    'A title, by ear': spellByEar,
    'A series': (_, __, series) => series?.volume === 1 && [series.name],
    'A series and a number': (_, __, series) =>
      series?.volume >= 1 &&
      series.volume <= ORDINALS.length &&
      pick([
        [series.name, 'book', series.volume],
        [series.name, series.volume],
        [series.name, 'book', NUMBERS[series.volume - 1]],
        [ORDINALS[series.volume - 1], series.name, 'book'],
      ]),
  };
}

/** Up to `count` of each kind: `{ kind, q, book }`. */
export function makeQueries(books, count, seed) {
  let state = (seed * 7919) % 2_147_483_647 || 1;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return Object.entries(kindsWith(random)).flatMap(([kind, make]) => {
    const made = new Map();
    for (let tries = 0; made.size < count && tries < count * 500; tries++) {
      const book = books[Math.floor(random() * books.length)];
      const words =
        nameOf(book) && make(nameOf(book).split(' '), firstAuthorOf(book), seriesOf(book));
      if (words) made.set(book.id, { kind, q: words.join(' '), book });
    }
    return [...made.values()];
  });
}
