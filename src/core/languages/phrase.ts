import { fill, type Translation } from './fill.js';

type Value = Phrase | string | number;

/** A message as its key and its values, so that it can be put into a language when it is sent. */
export class Phrase {
  constructor(
    /** The English text, with `{0}` for the first value. */
    readonly key: string,
    /** Only those that are phrases themselves are translated. */
    readonly values: readonly Value[] = [],
  ) {}

  /** In English, if the language has no text for the key. */
  in(language?: { tag: string; texts: ReadonlyMap<string, Translation> }): string {
    const translation = language?.texts.get(this.key);
    // Such a key may be a program's finished text, in which "{0}" is no placeholder.
    if (!translation && this.values.length === 0) return this.key;
    const values = this.values.map((one) =>
      one instanceof Phrase ? one.in(language) : String(one),
    );
    return fill(translation ?? this.key, values, language?.tag ?? 'en');
  }

  toString(): string {
    return this.in();
  }

  toJSON(): string {
    return this.in();
  }
}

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
