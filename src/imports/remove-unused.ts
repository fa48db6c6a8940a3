import type { EntityManager } from 'typeorm';
import { countOf, fragment, type Fragment, joined, sql } from '../core/database/sql.js';
import { msg, type Phrase } from '../core/languages/phrase.js';
import { MAX_LISTED } from './tally.js';
import type { UndoReport } from './undo.dto.js';

/** A reason to keep a record, with its condition. */
export type Use = [why: Phrase, test: Fragment];

export const EDITED: Use = [msg`It has been edited`, fragment`is_edited`];

export function unused(uses: Use[]): Fragment {
  const negations = uses.map(([, test]) => fragment`NOT (${test})`);
  return joined(negations, ' AND ');
}

/** Deletes those of an import's records that are unused, and lists the others. `made` is their table and condition. */
export async function removeUnused(
  tx: EntityManager,
  kind: string,
  made: Fragment,
  label: Fragment,
  uses: Use[],
): Promise<UndoReport> {
  const removed = await sql`DELETE FROM ${made} AND ${unused(uses)}`.run(tx);
  const kept = await sql<{ id: string; label: string; applies: boolean[] }>`
    SELECT id, ${label} AS label, ARRAY[${joined(uses.map(([, test]) => test))}] AS applies /* not null */
    FROM ${made} ORDER BY id LIMIT ${MAX_LISTED}`.rows(tx);
  const keptRecords = kept.flatMap(({ id, label, applies }) => {
    const [why] = uses[applies.indexOf(true)] ?? [];
    return why ? { kind, id, label, why } : [];
  });
  return { removed: { [kind]: removed }, kept: { [kind]: await countOf(tx, made) }, keptRecords };
}
