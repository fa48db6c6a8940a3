// An import copies its rows into a temporary table that has a `line` column, and works on them there with these steps.
import type { EntityManager } from 'typeorm';
import { batchesOf } from '../core/database/batches-of.js';
import { type Fragment, sql, type Statement } from '../core/database/sql.js';
import type { Phrase } from '../core/languages/phrase.js';
import { inSlices } from '../formats/tables/in-slices.js';
import type { ImportJob } from './importer.js';
import { MAX_LISTED, PREVIEW_SIZE } from './tally.js';

const WORTH_ANALYZING = 1000;
// Each deletion reads the whole table, so many rows go at once.
const REJECTED_AT_ONCE = 100_000;

export type Staging = Pick<ImportJob<unknown, unknown>, 'tx' | 'tally' | 'recordOf'>;

/** Rejects those of the findings that `explain` has a message for, and takes them out of the table. */
export async function rejectRows<Finding extends { line: number }>(
  { tx, tally }: Staging,
  table: Fragment,
  findings: Statement<Finding>,
  explain: (finding: Finding) => Phrase | false,
): Promise<void> {
  const lines: number[] = [];
  const remove = () =>
    sql`DELETE FROM ${table} WHERE line IN (SELECT unnest(${lines.splice(0)}::integer[]))`.run(tx);
  for await (const batch of batchesOf(tx, findings)) {
    for await (const finding of inSlices(batch)) {
      const message = explain(finding);
      if (!message) continue;
      tally.reject(finding.line, message);
      lines.push(finding.line);
    }
    if (lines.length >= REJECTED_AT_ONCE) await remove();
  }
  if (lines.length > 0) await remove();
}

export async function warnOfRows<Finding extends { line: number }>(
  { tx, tally }: Staging,
  findings: Statement<Finding>,
  explain: (finding: Finding) => Phrase,
): Promise<void> {
  for await (const batch of batchesOf(tx, findings))
    for (const finding of batch) tally.warn(finding.line, explain(finding));
}

/** The query gives `line` and `label`, and the `id`, `matched` label and `earlier` line of what the row repeats. */
export async function listDropped({ tx, tally }: Staging, query: Fragment): Promise<void> {
  const rows = await sql<{
    line: number;
    label: string;
    id: string | null;
    matched: string;
    earlier?: number | null;
  }>`
    ${query} ORDER BY line LIMIT ${MAX_LISTED} /* not null: line, label, matched */`.rows(tx);
  for (const { line, label, id, matched, earlier = null } of rows)
    tally.drop({ line, label, matched: { id, label: matched, line: earlier } });
}

export async function listPreview({ tx, tally }: Staging, query: Fragment): Promise<void> {
  tally.preview.push(
    ...((await sql`${query} ORDER BY line LIMIT ${PREVIEW_SIZE}`.rows(tx)) as object[]),
  );
}

/** Autovacuum would get to it, but the next import or search may come first. Resolves to whether it was worth it. */
export async function analyzeAfter(
  tx: EntityManager,
  added: number,
  tables: Fragment,
): Promise<boolean> {
  if (added >= WORTH_ANALYZING) await sql`ANALYZE (SKIP_LOCKED) ${tables}`.run(tx);
  return added >= WORTH_ANALYZING;
}
