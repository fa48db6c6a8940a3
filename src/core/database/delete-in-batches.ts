import type { Database } from './database.js';
import { type Fragment, sql } from './sql.js';

const BATCH_SIZE = 1000;

/** In small batches that skip locked rows, so that no request waits for it. */
export async function deleteInBatches(
  database: Database,
  signal: AbortSignal,
  table: Fragment,
  condition: Fragment,
): Promise<void> {
  const batch = sql`DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
    SELECT ctid FROM ${table} WHERE ${condition} LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED))`;
  while (!signal.aborted) if ((await batch.run(database)) !== BATCH_SIZE) return;
}
