import { Readable } from 'node:stream';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import pLimit from 'p-limit';

/** How many rows are read at once, and how many are written before other requests are served. */
export const BATCH_SIZE = 1000;
const SLICE_SIZE = 100;

// All downloads together write one slice in a pass of the event loop.
const oneAtATime = pLimit(1);

export type Write<T> = (rows: T[], isFirst: boolean, isLast: boolean) => string | Buffer;

interface Source<T> {
  /** The batch after this row, or the first. Only the last may be empty. */
  read(after?: T): Promise<{ rows: T[]; isLast: boolean }>;
  /** As how many rows one counts, if it holds others. */
  sizeOf?: (row: T) => number;
}

function slicesOf<T>(rows: T[], sizeOf: (row: T) => number): T[][] {
  const slices: T[][] = [[]];
  let size = 0;
  for (const row of rows) {
    if (size >= SLICE_SIZE) {
      slices.push([]);
      size = 0;
    }
    slices.at(-1)?.push(row);
    size += sizeOf(row);
  }
  return slices;
}

/** Each batch is a query of its own, so that a slow client holds no database connection. */
export async function streamBatches<T>(source: Source<T>, write: Write<T>): Promise<Readable> {
  // Read before any header is sent, so that an early failure is an ordinary error reply.
  let batch = await source.read();
  async function* chunks(): AsyncGenerator<string | Buffer> {
    for (let written = 0; ; batch = await source.read(batch.rows.at(-1))) {
      const slices = slicesOf(batch.rows, source.sizeOf ?? (() => 1));
      for (const slice of slices) {
        await oneAtATime(() => yieldToEventLoop());
        yield write(slice, written++ === 0, batch.isLast && slice === slices.at(-1));
      }
      if (batch.isLast) return;
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}
