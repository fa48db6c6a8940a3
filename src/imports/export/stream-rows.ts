import type { Readable } from 'node:stream';
import { NIL } from 'uuid';
import type { Database } from '../../core/database/database.js';
import { type Selection, sql } from '../../core/database/sql.js';
import { BATCH_SIZE, streamBatches, type Write } from './stream-batches.js';

/** Reads in the order of the ids. */
export function streamRows<T extends { id: string }>(
  database: Database,
  { table, columns, where }: Selection,
  write: Write<T>,
): Promise<Readable> {
  const read = async (after?: T) => {
    const rows = await sql<T>`
      SELECT ${columns} FROM ${table} WHERE ${where}
      AND id > ${after?.id ?? NIL} ORDER BY id LIMIT ${BATCH_SIZE}`.rows(database);
    return { rows, isLast: rows.length < BATCH_SIZE };
  };
  return streamBatches({ read }, write);
}
