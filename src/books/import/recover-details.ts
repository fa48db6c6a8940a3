import { splitSubjects } from '../export-format.js';

// What a volume's number is called, by the heading above it.
const VOLUME_WORDS: [RegExp, string][] = [
  [/tome/, 'Tome #'],
  [/tomo/, 'Tomo #'],
  [/^(band|bd)/, 'Band #'],
  [/^deel/, 'Deel #'],
  [/^tom$/, 'Tom #'],
  [/^том/, 'Том #'],
  [/巻/, '第#巻'],
  [/卷/, '第#卷'],
  [/^권/, '제#권'],
];
const BARE_NUMBER = /^([\d\s.,/-]+[a-z]?|[ivxlc]+|[a-z])$/i;

/** A spreadsheet writes volume 2 as "2.0", and some systems write 0 for none. */
export function recoverVolume(text: string): string | null {
  const volume = text
    .replace(/[０-９]/g, (digit) => digit.normalize('NFKC'))
    .replace(/^(\d+)\.0$/, '$1');
  return volume === '0' ? null : volume;
}

/** "Tome II" for "II" under "Tome". A volume that is in words already stays as it is. */
export function volumeInWords(volume: string, heading = ''): string {
  if (!BARE_NUMBER.test(volume)) return volume;
  const [, pattern = 'Vol. #'] = VOLUME_WORDS.find(([word]) => word.test(heading)) ?? [];
  return pattern.replace('#', volume);
}

export function recoverSubjects(text: string): string[] {
  const subjects = splitSubjects(text.replace(/[；|\n]/g, ';'));
  return [...new Set(subjects)].filter(Boolean);
}
