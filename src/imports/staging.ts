import type { EntityManager } from 'typeorm';
import { batchesOf } from '../core/database/batches-of.js';
import { type Fragment, sql, type Statement } from '../core/database/sql.js';
import type { Phrase } from '../core/languages/phrase.js';
import { inSlices } from '../formats/tables/in-slices.js';
import { MAX_LISTED, PREVIEW_SIZE, type Tally } from './tally.js';

const WORTH_ANALYZING = 1000;
// Each deletion reads the whole table, so many rows go at once.
const REJECTED_AT_ONCE = 100_000;

/** What is found out about a staged row. */
export type Finding<Facts> = { line: number } & Facts;

type Dropped = Finding<{
  label: string;
  id: string | null;
  matched: string;
  earlier?: number | null;
}>;

/** An import copies its rows into a temporary table that has a `line` column, and works on them there with these steps. */
export class Staging {
  constructor(
    /** All or nothing. In a dry run it is rolled back, so slow writes may simply be skipped. */
    readonly tx: EntityManager,
    readonly tally: Tally,
  ) {}

  /** Rejects those of the findings that `explain` has a message for, and takes them out of the table. */
  async reject<Row extends Finding<object>>(
    table: Fragment,
    findings: Statement<Row>,
    explain: (finding: Row) => Phrase | false,
  ): Promise<void> {
    const lines: number[] = [];
    const remove = () =>
      sql`DELETE FROM ${table} WHERE line IN (SELECT unnest(${lines.splice(0)}::integer[]))`;
    for await (const batch of batchesOf(this.tx, findings)) {
      for await (const finding of inSlices(batch)) {
        const message = explain(finding);
        if (!message) continue;
        this.tally.reject(finding.line, message);
        lines.push(finding.line);
      }
      if (lines.length >= REJECTED_AT_ONCE) await remove().run(this.tx);
    }
    if (lines.length > 0) await remove().run(this.tx);
  }

  async warn<Row extends Finding<object>>(findings: Statement<Row>, explain: (row: Row) => Phrase) {
    for await (const batch of batchesOf(this.tx, findings))
      for (const finding of batch) this.tally.warn(finding.line, explain(finding));
  }

  /** The query gives `line` and `label`, and the `id`, `matched` label and `earlier` line of what the row repeats. */
  async listDropped(query: Fragment): Promise<void> {
    const first = sql<Dropped>`${query} ORDER BY line LIMIT ${MAX_LISTED} /* not null: line, label, matched */`;
    for (const { line, label, id, matched, earlier = null } of await first.rows(this.tx))
      this.tally.drop({ line, label, matched: { id, label: matched, line: earlier } });
  }

  async listPreview(query: Fragment): Promise<void> {
    const rows = await sql`${query} ORDER BY line LIMIT ${PREVIEW_SIZE}`.rows(this.tx);
    this.tally.preview.push(...(rows as Finding<object>[]));
  }

  /** Autovacuum would get to it, but the next import or search may come first. Resolves to whether it was worth it. */
  async analyzeAfter(added: number, tables: Fragment): Promise<boolean> {
    if (added >= WORTH_ANALYZING) await sql`ANALYZE (SKIP_LOCKED) ${tables}`.run(this.tx);
    return added >= WORTH_ANALYZING;
  }
}
