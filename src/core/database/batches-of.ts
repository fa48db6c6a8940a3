import type { EntityManager } from 'typeorm';
import { sql, type Statement } from './sql.js';

/** Takes a query's rows a batch at a time, however many there are. */
export async function* batchesOf<T>(
  tx: EntityManager,
  query: Statement<T>,
  size = 2000,
): AsyncGenerator<T[]> {
  await sql`SET LOCAL cursor_tuple_fraction = 1`.run(tx);
  await sql`DECLARE batches CURSOR FOR ${query}`.run(tx);
  for (;;) {
    // Unchecked SQL: these are the rows of the query, which is checked.
    const batch = await tx.query<T[]>(`FETCH ${size} FROM batches`);
    if (batch.length === 0) break;
    yield batch;
  }
  await sql`CLOSE batches`.run(tx);
}
