import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

// The longest that work on the rows keeps other requests waiting.
const SLICE_MS = 1;

/** Gives out the wanted rows, and lets other requests be served in between. */
export async function* inSlices<Row>(
  rows: AsyncIterable<Row> | Iterable<Row>,
  isWanted: (row: Row) => boolean = () => true,
): AsyncGenerator<Row> {
  let sliceEnd = 0;
  for await (const row of rows) {
    if (isWanted(row)) yield row;
    if (performance.now() < sliceEnd) continue;
    await yieldToEventLoop();
    sliceEnd = performance.now() + SLICE_MS;
  }
}
