// Rows that become one book may be different books, by a column that was not read.
import type { EntityManager } from 'typeorm';
import { sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { toStorable } from '../../core/text/storable.js';
import type { Look } from '../../imports/columns.dto.js';
import type { FileColumn } from '../../imports/columns/file-column.js';
import type { ReviewedColumns } from '../../imports/columns/reviewed-columns.js';
import { quoted } from '../../imports/row-messages.js';
import type { BookField } from './headings.js';

const MAX_COMPARED = 12;
const MAX_COMPARED_LENGTH = 60;
const SEPARATOR = '\x1f';

const TELLING: Look[] = [
  'rowNumbers',
  'numbers',
  'codes',
  'repeatedCodes',
  'isbns',
  'years',
  'names',
  'labels',
  'text',
];
const OF_A_PART =
  /vol|part|teil|heft|issue|level|grade|stage|tom|book n|edit|series|sub|tit|auth|[卷巻冊册期号號]/;
// Two copies of one book differ in these.
const OF_A_COPY =
  /\b(id|uuid|by)\b|code|acce|invent|regist|stock|cop(y|ies)|exemp|item|condition|estado|status|avail|source|vendor|suppl|don|acqui|invoice|order|fund|borrow|loan|check|circ|shel[fv]|locat|room|umist|branch|librar|call|classif|note|comment|obs|added|creat|updat|count|rating|review|price|cost/;

/** Those of the unread columns that could tell two books apart, likeliest first. */
export function tellingColumns(columns: ReviewedColumns): FileColumn[] {
  const { unread, header } = columns;
  const isOfOneTitle = new Set(columns.columnsOf('title')[0]?.values).size === 1;
  const isOfPart = ({ words }: FileColumn): boolean => OF_A_PART.test(words);
  // A number of each row's own says nothing about its book, unless it counts the volumes of one title.
  const isOfRow = ({ look, values }: FileColumn): boolean =>
    ['rowNumbers', 'codes'].includes(look) && values.length >= 10 && !isOfOneTitle;
  return unread
    .filter((column) => !header.layout && TELLING.includes(column.look))
    .filter((column) => !OF_A_COPY.test(column.words) && (isOfPart(column) || !isOfRow(column)))
    .sort((a, b) => Number(isOfPart(b)) - Number(isOfPart(a)))
    .slice(0, MAX_COMPARED);
}

/** A row's cells in these columns, as they are staged. */
export const unreadCells = (columns: FileColumn[], cells: string[]): string | undefined =>
  columns.length === 0
    ? undefined
    : columns
        .map(({ index = -1 }) => toStorable(cells[index] ?? '', MAX_COMPARED_LENGTH))
        .join(SEPARATOR);

const DIFFERENCES = sql<{ place: number; books: number; title: string }>`
  SELECT place::integer, count(*) AS books, min(title) AS title /* not null: place, title */ FROM (
    SELECT place, min(title) AS title
    FROM incoming LEFT JOIN repeats USING (id), unnest(string_to_array(lower(unread), ${SEPARATOR})) WITH ORDINALITY cells (cell, place)
    WHERE coalesce(book_id, id) IN (SELECT book_id FROM repeats) AND cell <> ''
    GROUP BY coalesce(book_id, id), place HAVING min(cell) <> max(cell)) merged
  GROUP BY place ORDER BY books DESC, place`;

const FIELDS_BY_LOOK: Partial<Record<Look, BookField[]>> = {
  names: ['author', 'subtitle'],
  years: ['year'],
  isbns: ['isbn'],
  text: ['subtitle'],
};

/** Comes after `markRepeats`. */
export async function askAboutMerged(
  tx: EntityManager,
  columns: ReviewedColumns,
  compared: FileColumn[],
): Promise<void> {
  if (compared.length === 0) return;
  const differing = (await DIFFERENCES.rows(tx)).flatMap(({ place, ...found }) => {
    const column = compared[place - 1];
    return column ? { ...found, column } : [];
  });
  const [first] = differing.sort(
    (a, b) => Number(OF_A_PART.test(b.column.words)) - Number(OF_A_PART.test(a.column.words)),
  );
  if (!first) return;
  const fields = [...(FIELDS_BY_LOOK[first.column.look] ?? []), 'volume', 'subtitle'];
  const field = fields.find((one) => columns.columnsOf(one).length === 0) ?? 'edition';
  const decided = msg`Rows that differ in an unread column were taken for one book. That affects ${first.books} of the books, such as ${quoted(first.title)}`;
  columns.ask(
    'booksMerged',
    decided,
    field,
    differing.map(({ column }) => column),
  );
}
