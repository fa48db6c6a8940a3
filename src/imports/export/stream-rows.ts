import type { Readable } from 'node:stream';
import { NIL } from 'uuid';
import type { Database } from '../../core/database/database.js';
import type { Selection } from '../../core/database/sql.js';
import { toCsv } from '../../formats/tables/write-csv.js';
import { BATCH_SIZE, streamBatches, type Write } from './stream-batches.js';

/** Reads in the order of the ids. */
export function streamRows<T extends { id: string }>(
  database: Database,
  { table, columns, where, parameters: { values } }: Selection,
  write: Write<T>,
): Promise<Readable> {
  const read = async (after?: T) => {
    const rows = await database.rows<T>(
      `SELECT ${columns} FROM ${table} WHERE ${where} AND id > $${values.length + 1} ORDER BY id LIMIT ${BATCH_SIZE}`,
      [...values, after?.id ?? NIL],
    );
    return { rows, isLast: rows.length < BATCH_SIZE };
  };
  return streamBatches({ read }, write);
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it checks the columns' names
export function streamCsv<T extends { id: string }>(
  database: Database,
  selection: Selection,
  columns: readonly (keyof T & string)[],
): Promise<Readable> {
  return streamRows<T>(database, selection, (batch, isFirst) => toCsv(batch, columns, isFirst));
}
