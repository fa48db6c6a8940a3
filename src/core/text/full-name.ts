const SURNAME_FIRST = /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}ー]+$/u;

/** In reading order, which for a Chinese, Japanese or Korean name has the surname first. */
export function fullName(surname = '', forenames = ''): string {
  const isEastAsian = SURNAME_FIRST.test(surname + forenames);
  return isEastAsian ? surname + forenames : [forenames, surname].filter(Boolean).join(' ');
}
