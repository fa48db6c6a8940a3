export interface Series {
  name: string;
  /** The book's number in it, as it was written. */
  volume: string | null;
}

// As Goodreads and Amazon write it: Catching Fire (The Hunger Games, #2), or (The Hunger Games, Book 2).
const IN_TITLE = /\(([^()#]{1,200}?)(?:,? #|, book )(\d[\d.-]*)[^()]{0,200}\)$/i;

export function seriesOf({
  title,
  details,
}: {
  title: string;
  details?: { series?: string | null; volume?: string | null } | null;
}): Series | undefined {
  if (details?.series) return { name: details.series, volume: details.volume ?? null };
  const [, name, volume] = (title.endsWith(')') && IN_TITLE.exec(title)) || [];
  return name && volume ? { name, volume } : undefined;
}

/** For sorting: 3 for "vol. 3". A set such as 1-7, and a book with no number, come last. */
export function placeIn(series?: Series): number {
  const [number, range] = /\d+(?:\.\d+)?(\s*-\s*\d)?/.exec(series?.volume ?? '') ?? [];
  return number && !range ? Number(number) : Infinity;
}
