import { foldText } from '../../core/text/fold.js';

// By language, as a code or a name. The last is for a book whose language is not given.
const ARTICLES: [language: RegExp, articles: string][] = [
  [/^(en|eng|english)\b/, 'the an a'],
  [/^(fr|fre|fra|french|francais)\b/, "les le la l' une un"],
  [/^(de|ger|deu|german|deutsch)\b/, 'der die das eine ein'],
  [/^(es|spa|spanish|espanol)\b/, 'el los las la una un'],
  [/^(it|ita|italian|italiano)\b/, "il lo la l' gli le i una uno un' un"],
  [/^(pt|por|portuguese|portugues)\b/, 'os as o a uma um'],
  [/^(nl|dut|nld|dutch|nederlands)\b/, 'de het een'],
  [/^$/, "the an a les le la l' el il der das"],
];

const PATTERNS = ARTICLES.map(([language, articles]) => {
  const choices = articles
    .split(' ')
    .map((word) => (word.endsWith("'") ? `${word.slice(0, -1)}['’]` : `${word} `));
  return [
    language,
    new RegExp(`^["“«¿¡[(]?(?:${choices.join('|')})["“«[(]?(?=[\\p{L}\\p{N}])`, 'iu'),
  ] as const;
});

/** How many characters a catalogue skips to file the title past its article. */
export function nonfilingOf(title: string, language = ''): number {
  const folded = foldText(language);
  const [, article] = PATTERNS.find(([name]) => name.test(folded)) ?? [];
  return article?.exec(title)?.[0].length ?? 0;
}
