// The pages bundle this file too, so it imports nothing.

export interface Series {
  name: string;
  /** The book's number in it, as it was written. */
  volume: string | null;
}

// As Goodreads and Amazon write it: Mort (Death, #1; Discworld, #4), or Mockingjay (The Hunger Games, Book 3).
const BRACKETS = /\(([^()]{1,400})\)$/;
const NUMBERED = /^ ?([^#]+?)(?:(?:,|,? )# ?|, book )(\d[\d.-]*)/i;

interface InSeries {
  title: string;
  details?: { series?: string | null; volume?: string | null } | null;
}

export function everySeriesOf({ title, details }: InSeries): Series[] {
  if (details?.series) return [{ name: details.series, volume: details.volume ?? null }];
  const [, brackets = ''] = (title.endsWith(')') && BRACKETS.exec(title)) || [];
  return brackets.split(';').flatMap((part) => {
    const [, name, volume] = NUMBERED.exec(part) ?? [];
    return name && volume ? { name, volume } : [];
  });
}

/** The one of that name if the book is in it, and else its first. */
export function seriesOf(book: InSeries, name?: string | null): Series | undefined {
  const all = everySeriesOf(book);
  return all.find((one) => one.name.toLowerCase() === name?.toLowerCase()) ?? all[0];
}

/** For sorting: 3 for "vol. 3". A set such as 1-7, and a book with no number, come last. */
export function placeIn(series?: Series): number {
  const [number, range] = /\d+(?:\.\d+)?(\s*-\s*\d)?/.exec(series?.volume ?? '') ?? [];
  return number && !range ? Number(number) : Infinity;
}
