// node count-turns.js FILE
// Seeks a table's header by a rule that is slow, and prints the most rows that it judged in one turn of the event loop.
import { open } from 'node:fs/promises';
import { readTable } from '../../dist/formats/tables/read-table.js';

let [inThisTurn, most] = [0, 0];
function recognise() {
  if (++inThisTurn === 1) setImmediate(() => (inThisTurn = 0));
  most = Math.max(most, inThisTurn);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
}

const file = await open(process.argv[2]);
await readTable(file, { recognise, needs: 'header' }, { rows: 1000, bytes: 1e7 }).catch(() =>
  console.log(most),
);
await file.close();
