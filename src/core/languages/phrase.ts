import { fill, type Translation, writeDay } from './fill.js';

type Value = Phrase | string | number;

interface Audience {
  tag: string;
  texts: ReadonlyMap<string, Translation>;
  /** Set for a person at a page, who knows no field names and has no options to add. */
  plainLocale?: string;
}

/** A message as its key and its values, so that it can be put into a language when it is sent. */
export class Phrase {
  constructor(
    /** The English text, with `{0}` for the first value. */
    readonly key: string,
    /** Only those that are phrases themselves are translated. */
    readonly values: readonly Value[] = [],
  ) {}

  /** In English, if the language has no text for the key. */
  in(language?: Audience): string {
    const translation = language?.texts.get(this.key);
    // Such a key may be a program's finished text, in which "{0}" is no placeholder.
    if (!translation && this.values.length === 0) return this.key;
    const values = this.values.map((one) =>
      one instanceof Phrase ? one.in(language) : String(one),
    );
    return fill(
      translation ?? this.key,
      values,
      language?.tag ?? 'en',
      Boolean(language?.plainLocale),
    );
  }

  /** The same message, with other words for a person at a page. */
  orPlainly(plain: Phrase): Phrase {
    return new WithPlainWords(this, (language) => plain.in(language));
  }

  toString(): string {
    return this.in();
  }

  toJSON(): string {
    return this.in();
  }
}

class WithPlainWords extends Phrase {
  constructor(
    { key, values }: Phrase,
    private readonly plainly: (language: Audience, locale: string) => string,
  ) {
    super(key, values);
  }

  override in(language?: Audience): string {
    return language?.plainLocale
      ? this.plainly(language, language.plainLocale)
      : super.in(language);
  }
}

/** A value that programs get in one form, and people as their locale writes it. */
export const localPhrase = (usual: string, inLocale: (locale: string) => string): Phrase =>
  new WithPlainWords(new Phrase(usual), (_, locale) => inLocale(locale));

/** A day within a message: YYYY-MM-DD for programs, and as the pages write it for people. */
export const dayPhrase = (day: string): Phrase =>
  localPhrase(day, (locale) => writeDay(day, locale));

/** A field's name within a message: `callNumber` is "call number" to a person. */
export const fieldPhrase = (name: string): Phrase =>
  new Phrase(name).orPlainly(
    new Phrase(name === 'gender' ? 'genre' : name.replace(/[A-Z]/g, ' $&').toLowerCase()),
  );

const withPlaceholder = (key: string, text: string, at: number) => `${key}{${at - 1}}${text}`;

/** Marks a message for translation, as in msg`${name} has books on loan`. */
export const msg = (texts: TemplateStringsArray, ...values: Value[]): Phrase =>
  new Phrase(texts.reduce(withPlaceholder), values);

/** Programs that build on the package may give plain text, which is then its own key. */
export const toPhrase = (text: Phrase | string): Phrase =>
  text instanceof Phrase ? text : new Phrase(text);

export const orList = ([first = '', ...others]: readonly string[]): Phrase | string =>
  others.reduce<Phrase | string>((list, item) => msg`${list} or ${item}`, first);

export const andList = ([first = '', ...others]: readonly string[]): Phrase | string =>
  others.reduce<Phrase | string>((list, item) => msg`${list} and ${item}`, first);
