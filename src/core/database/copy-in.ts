import { randomBytes } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { connectionOf } from './driver.js';
import { type Fragment, sql } from './sql.js';

export type Cell = string | number | boolean | null | undefined;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const CHUNK_LENGTH = 64 * 1024;

/** Ascending ids. The random bytes are drawn in bulk, since a call for each row costs a quarter of its time. */
export function* newIds(): Generator<string, never> {
  for (let seq = 0, msecs = 0; ;) {
    const pool = randomBytes(16 * 256);
    // eslint-disable-next-line no-restricted-syntax -- as in every other id
    msecs = Math.max(msecs, Date.now());
    for (let at = 0; at < pool.length; at += 16)
      yield uuid({ msecs, seq: seq++, random: pool.subarray(at, at + 16) });
  }
}

function toText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '\\N');
  return /[\\\t\n\r]/.test(cell)
    ? cell.replace(/[\\\t\n\r]/g, (found) => ESCAPES[found] ?? '')
    : cell;
}

/** Streams rows into `target`, a table with its list of columns. Nothing else can use `tx` meanwhile. */
export async function copyIn<T>(
  tx: EntityManager,
  target: Fragment,
  rows: AsyncIterable<T> | Iterable<T>,
  cellsOf: (row: T) => Cell[],
): Promise<void> {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = '';
    for await (const row of rows) {
      chunk += `${cellsOf(row).map(toText).join('\t')}\n`;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = '';
    }
    yield chunk;
  }
  const copy = copyFrom(sql`COPY ${target} FROM STDIN`.write([]));
  // Unchecked SQL: the driver takes a stream, whose cells PostgreSQL checks as they come.
  await pipeline(chunks(), (await connectionOf(tx)).query(copy));
}
