import { isJsonObject, type JsonObject } from '../../core/text/json.js';
import { toStorable } from '../../core/text/storable.js';
import { type BookDetails, DETAIL_LENGTH, MAX_SUBJECTS, toDetails } from '../book-details.js';
import { MAX_LENGTH, MAX_PAGES } from '../books.dto.js';
import type { Edition } from './isbn-source.js';

// A missing cover shows as the id -1 or None.
const REAL_COVER = /^https?:\/\/(?!.*\/(-1|None)-[SML]\.)/;

const text = (value: unknown, max: number): string | null =>
  (typeof value === 'string' && toStorable(value, max)) || null;

function names(list: unknown, max: number): string[] {
  const entries: unknown[] = Array.isArray(list) ? list : [];
  return [
    ...new Set(
      entries.flatMap((entry) => text(isJsonObject(entry) ? entry.name : entry, max) ?? []),
    ),
  ];
}

function coverOf(cover: unknown): string | null {
  const sizes = isJsonObject(cover) ? [cover.large, cover.medium, cover.small] : [];
  return (
    sizes.map((url) => text(url, MAX_LENGTH.image)).find((url) => url && REAL_COVER.test(url)) ??
    null
  );
}

/** Editions and works have these under the same names. */
export const detailsOf = (record: JsonObject): BookDetails | null =>
  toDetails({
    description: text(
      isJsonObject(record.description) ? record.description.value : record.description,
      DETAIL_LENGTH.description,
    ),
    subjects: names(record.subjects, DETAIL_LENGTH.subjects).slice(0, MAX_SUBJECTS),
    series: names(record.series, DETAIL_LENGTH.series)[0],
    edition: text(record.edition_name, DETAIL_LENGTH.edition),
  });

/** Any field of a record may be missing or of another shape. One with no title is no book. */
export function toEdition(record: JsonObject): Edition | undefined {
  const title = text(record.title, MAX_LENGTH.title);
  if (!title) return undefined;
  const authors = names(record.authors, MAX_LENGTH.author);
  const publishers = names(record.publishers, MAX_LENGTH.publisher);
  const publishDate = text(record.publish_date, 100);
  const pages = Number(record.number_of_pages);
  return {
    title,
    subtitle: text(record.subtitle, MAX_LENGTH.subtitle),
    author: text(authors.join(', '), MAX_LENGTH.author),
    publisher: text(publishers.join(', '), MAX_LENGTH.publisher),
    gender: names(record.subjects, MAX_LENGTH.gender)[0] ?? null,
    year: /(?<!\d)\d{4}(?!\d)/.exec(publishDate ?? '')?.[0] ?? null,
    pages: Number.isInteger(pages) && pages > 0 && pages <= MAX_PAGES ? pages : null,
    image: coverOf(record.cover),
    details: detailsOf(record),
    authors,
    publishers,
    publishDate,
  };
}
