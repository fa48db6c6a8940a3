import type { FileHandle } from 'node:fs/promises';
import type { Header } from '../formats/tables/header.js';
import type { TableLimits } from '../formats/tables/limits.js';
import type { Progress, Row, Table } from '../formats/tables/table.js';
import { inOurWords } from './columns/in-our-words.js';
import { reviewHeader } from './columns/review-header.js';
import { ReviewedColumns } from './columns/reviewed-columns.js';
import { Survey } from './columns/survey.js';
import type { ImportQuery } from './import.dto.js';
import type { Importer } from './importer.js';
import type { Tally } from './tally.js';

/** Finds a file's header, holds it against the values, and gives the rows as the importer is to read them. */
export async function openImport(
  importer: Importer,
  file: FileHandle,
  query: ImportQuery,
  { limits, tally, today }: { limits: TableLimits; tally: Tally; today: string },
): Promise<{ table: Table<Header<never>>; columns: ReviewedColumns }> {
  const read = await importer.read(file, limits, query);
  const survey = await Survey.of(read);
  const columns = new ReviewedColumns(read.header, survey, importer.vocabulary, tally);
  reviewHeader(columns);
  const reviewed = { ...read, header: columns.header };
  const rewrite = inOurWords(reviewed, importer.vocabulary, today);
  async function* rows(progress: Progress): AsyncGenerator<Row> {
    for await (const row of read.rows(progress)) {
      survey.watch(row);
      yield rewrite(row);
    }
  }
  const table = importer.splitRows?.({ ...reviewed, rows }, columns, limits) ?? {
    ...reviewed,
    rows,
  };
  if (table.recordOf) tally.recordOf = table.recordOf;
  return { table, columns };
}
