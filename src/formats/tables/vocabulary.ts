// Knows a heading by its words. Every word must be accounted for, so "Author URL" is no author.
import type { Phrase } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';

export interface Column {
  index: number;
  /** As the file writes it. */
  heading: string;
  /** The vocabulary's heading that it was taken for, folded and without spaces. Empty if the caller named it. */
  name: string;
  /** The caller or a known layout says what it holds. */
  isCertain?: boolean;
}

/** For each field that the file has, its columns, best first. */
export type Columns<Field extends string> = Partial<Record<Field, Column[]>>;

/** How a file's column is known for a field. */
export interface Headed<Field extends string = string> {
  /** Best first, between commas. Of two fields with one heading, the later has it. */
  headings: string;
  /** It takes its best column alone. */
  single?: boolean;
  /** The report shows it as part of this field. */
  partOf?: Field;
}

/** What the columns of one kind of table may be called. */
export interface Vocabulary<Field extends string> {
  fields: Record<Field, Headed<Field>>;
  /** The fields for whose lack a table with these columns cannot be imported. */
  missingIn(columns: Columns<Field>): Field[];
  /** Completes "The file has no ...". */
  needs(missing: Field[]): Phrase;
  /** What a row is called, between spaces. A heading may start with one of these. */
  owners?: string;
  /** A value for the `columns` option, shown to whoever needs one. */
  example: string;
  /** The exact headings of our own exports. */
  ownExports?: readonly (readonly string[])[];
}

export interface Meaning<Field> {
  field: Field;
  name: string;
  /** Lower is better. */
  rank: number;
}

const folded = (words: string): Set<string> => new Set(foldText(words).split(' '));

const PARTICLES = folded(
  'of the s de du des d l la le les del della dell di da do dos el der van het av',
);
/** Words that say nothing about what a column holds. */
export const FILLERS =
  'name names full complete text book item main primary uploaded total bib dc ' +
  'nom complet livre ouvrage document principal principale nombre nome completo libro livro obra ' +
  'buch buches medium vollständiger naam boek namn bok navn nazwa książki název knihy книги книга имя фио полное adı kitap buku nama sách tên';
const FILLER_WORDS = folded(FILLERS);
// The same, for scripts that write no spaces.
const AFFIXES =
  /^(图书|圖書|図書|书籍|書籍|도서|资料|資料|자료|主要)|(名称|名稱|姓名|氏名|名|명)$/g;
// Tried in turn on a heading that is not known as it stands.
const SIMPLIFICATIONS = [/\([^()]*\)|\[[^[\]]*\]/g, /\s*[/&\n].*/s, /[\s_.-]*(?<!\d)0?1\s*$/];
const WORD = /[\p{sc=Latin}\p{M}]+|\p{N}+|(?:(?!\p{sc=Latin})[\p{L}\p{M}])+/gu;
const MAX_HEADING_LENGTH = 100;

export const wordsOf = (text: string): string[] =>
  foldText(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')).match(WORD) ?? [];
const inAnyOrder = (words: string[]): string =>
  words
    .filter((word) => !PARTICLES.has(word))
    .sort()
    .join(' ');

export const listOf = (headings: string): string[] =>
  headings.split(',').map((heading) => heading.trim());

export const fieldsOf = <Field extends string>({ fields }: Vocabulary<Field>): Field[] =>
  Object.keys(fields) as Field[];

export class Dictionary<Field extends string> {
  private readonly exact = new Map<string, Meaning<Field>>();
  private readonly loose = new Map<string, Meaning<Field>>();
  private readonly owners: Set<string>;

  constructor(vocabulary: Vocabulary<Field>) {
    this.owners = folded(vocabulary.owners ?? '');
    for (const field of fieldsOf(vocabulary)) {
      const headings = [...listOf(vocabulary.fields[field].headings).entries()];
      for (const [rank, heading] of headings.reverse()) {
        const words = wordsOf(heading);
        const meaning = { field, name: words.join(''), rank };
        this.exact.set(meaning.name, meaning);
        this.loose.set(inAnyOrder(words), meaning);
      }
    }
    this.exact.delete('');
    this.loose.delete('');
  }

  meaningOf(heading: string): Meaning<Field> | undefined {
    let text = heading.slice(0, MAX_HEADING_LENGTH).normalize('NFKC');
    for (const [step, noise] of ['', ...SIMPLIFICATIONS].entries()) {
      const simpler = text.replace(noise, '');
      if (step > 0 && simpler === text) continue;
      text = simpler;
      const words = wordsOf(text);
      const known = this.find(words);
      const meaning = known ?? this.byTellingWords(words) ?? this.withoutOwner(words);
      // "Title" goes before "Title (Series)" and "Full title".
      if (meaning) return { ...meaning, rank: meaning.rank + step / 10 + (known ? 0 : 0.5) };
    }
    return undefined;
  }

  private find(words: string[]): Meaning<Field> | undefined {
    return this.exact.get(words.join('')) ?? this.loose.get(inAnyOrder(words));
  }

  /** Reads "Pupil first name", and "itembarcode" too. */
  private withoutOwner(words: string[]): Meaning<Field> | undefined {
    const text = words.join('');
    for (const owner of this.owners) {
      const meaning = text.startsWith(owner) && this.exact.get(text.slice(owner.length));
      // A "user name" is a login, and a "book name" is known as it stands.
      if (meaning && !FILLER_WORDS.has(meaning.name)) return meaning;
    }
    return undefined;
  }

  private byTellingWords(words: string[]): Meaning<Field> | undefined {
    const telling = words
      .filter((word) => !FILLER_WORDS.has(word) && !PARTICLES.has(word))
      .map((word) => (this.exact.has(word) ? word : word.replace(AFFIXES, '')));
    const whole = this.find(telling);
    if (whole) return whole;
    // A heading in two languages says one thing twice.
    const isLatin = (word: string): boolean => /^[a-z\d]/.test(word);
    const [one, other] =
      telling.length === 2
        ? telling.map((word) => this.exact.get(word))
        : [telling.filter(isLatin), telling.filter((word) => !isLatin(word))].map((part) =>
            this.find(part),
          );
    return one?.field === other?.field ? one : undefined;
  }
}
