import { ENGLISH, findLanguage, type Language, LANGUAGES } from '../languages/languages.js';
import { refuseSetting, type SettingReader } from './setting-reader.js';

/** The first is the default. */
export function readLanguages(read: SettingReader): [Language, ...Language[]] {
  const known = LANGUAGES.map(({ tag }) => tag).join(', ');
  const [first = ENGLISH, ...others] = read
    .list('LANGUAGES')
    .map((tag) => findLanguage(tag) ?? refuseSetting('LANGUAGES', `must list some of ${known}`));
  return [first, ...others];
}
