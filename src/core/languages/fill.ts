// The pages bundle this file too, so it imports nothing.

/** A text, or its plural forms by the names of `Intl.PluralRules`, which the first value chooses among. */
export type Translation =
  string | ({ other: string } & Partial<Record<Intl.LDMLPluralRule, string>>);

export type Value = string | number | null | undefined;

/** As the pages write a calendar day, which is the same in every time zone. */
export const writeDay = (day: string, locale: string): string =>
  new Date(day).toLocaleDateString(locale, {
    timeZone: 'UTC',
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
  });

/** `{0}` is a value as it is, and `{0:date}` a day written the language's way, unless the days come written. */
export function fill(
  translation: Translation,
  values: Value[],
  tag: string,
  areDaysWritten = false,
): string {
  const text =
    typeof translation === 'string'
      ? translation
      : (translation[new Intl.PluralRules(tag).select(Number(values[0]))] ?? translation.other);
  return text.replace(/\{(\d)(?::(\w+))?\}/g, (_, at: string, kind?: string) => {
    const value = values[Number(at)] ?? '';
    if (typeof value === 'number') return value.toLocaleString(tag);
    if (kind === 'date' && !areDaysWritten && !Number.isNaN(Date.parse(value)))
      return new Date(value).toLocaleDateString(tag, { dateStyle: 'long', timeZone: 'UTC' });
    return value;
  });
}
