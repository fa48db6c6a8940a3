import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Translation } from './fill.js';

const FOLDER = fileURLToPath(new URL('../../../languages', import.meta.url));

export interface Language {
  tag: string;
  name: string;
  /** By key, which is the English wording. */
  texts: Map<string, Translation>;
  /** Asks for plain words, and for days as this locale writes them. */
  plainLocale?: string;
}

/** By a language's tag, and then by key. */
export type Translations = Record<string, Record<string, Translation>>;

function load(file: string): Language {
  const { name, service } = JSON.parse(readFileSync(join(FOLDER, file), 'utf8')) as {
    name: string;
    service: Record<string, Translation>;
  };
  return { tag: basename(file, '.json'), name, texts: new Map(Object.entries(service)) };
}

export const ENGLISH: Language = { tag: 'en', name: 'English', texts: new Map() };

export const LANGUAGES = [
  ENGLISH,
  ...readdirSync(FOLDER)
    .filter((file) => file.endsWith('.json'))
    .map(load),
];
export const TAGS = LANGUAGES.map(({ tag }) => tag);

export function addTranslations(translations: Translations): void {
  for (const [tag, texts] of Object.entries(translations)) {
    const language = LANGUAGES.find((known) => known.tag === tag);
    if (!language)
      throw new Error(`There are translations for ${tag}, which is none of ${TAGS.join(', ')}`);
    for (const [key, text] of Object.entries(texts)) language.texts.set(key, text);
  }
}

const baseOf = (tag: string): string | undefined => tag.trim().toLowerCase().split(/[-_]/, 1)[0];

/** The language of that tag or, failing that, a variety of it: es-MX finds es, and zh-Hant finds zh-TW. */
export function findLanguage(tag?: string | null, among = LANGUAGES): Language | undefined {
  if (!tag) return undefined;
  return (
    among.find(
      (language) => language.tag.toLowerCase() === tag.trim().toLowerCase().replace('_', '-'),
    ) ?? among.find((language) => baseOf(language.tag) === baseOf(tag))
  );
}

// Only as much as tells the script, so that the rest of a header cannot make Intl throw.
const SCRIPT_AND_REGION = /^[a-z]{2,3}(-[a-z]{4}\b)?(-([a-z]{2}|\d{3})\b)?/i;

function scriptOf(tag: string): string | undefined {
  const [start] = SCRIPT_AND_REGION.exec(tag.trim().replaceAll('_', '-')) ?? [];
  return start && new Intl.Locale(start).maximize().script;
}

/** As `findLanguage`, but in the tag's script alone: zh-HK finds zh-TW, and zh-CN and zh do not. */
export function findReadableLanguage(tag: string, among: Language[]): Language | undefined {
  const isReadable = (language: Language): boolean =>
    baseOf(language.tag) === baseOf(tag) && scriptOf(language.tag) === scriptOf(tag);
  return findLanguage(tag, among.filter(isReadable));
}
