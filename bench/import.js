// Imports of MARC against CSV, and of books against COPY; see docs/performance.md.
import { createReadStream } from 'node:fs';
import { parseArgs } from 'node:util';
import { writeBooks } from './support/books.js';
import { call, importFile } from './support/calls.js';
import { emptyLibrary, timeCopy } from './support/empty-library.js';
import { printFigure, printMachine, printRatio, seconds } from './support/figures.js';
import { folder, run } from './support/rig.js';
import { writeStock } from './support/stock.js';

const { values: options } = parseArgs({
  options: {
    records: { type: 'string', default: '200000' },
    parts: { type: 'string', default: 'marc,marcxml,books' },
  },
});
const records = Number(options.records);
const parts = options.parts.split(',');

/** Each import has a new service and an empty database. */
async function importStock(count, format) {
  const { path, copies } = await writeStock(folder, count, format);
  const { server, token, database } = await emptyLibrary(`${format}_${count}`);
  const taken = await seconds(() => call(server, 'copies/import', token, createReadStream(path)));
  const memory = server.memory('VmHWM');
  await server.stop();
  const { rows } = await database.query(
    'SELECT (SELECT count(*) FROM books)::int AS books, (SELECT count(*) FROM copies)::int AS copies',
  );
  if (rows[0].books !== count || rows[0].copies !== copies)
    throw new Error(`${format}: ${JSON.stringify(rows[0])}, not ${count} and ${copies}`);
  return { taken, memory, rate: copies / taken, database };
}

async function compareFormats(formats) {
  const csv = await importStock(records, 'csv');
  await printMachine(csv.database);
  for (const format of formats) {
    const { taken, rate, memory } = await importStock(records, format);
    const tenth = await importStock(Math.round(records / 10), format);
    printRatio(`Copies a second, ${format} / CSV`, rate, csv.rate, { least: 0.34 });
    printRatio(`${records} records / a tenth of them in s`, taken, tenth.taken, { most: 12 });
    printFigure('Most memory resident, MB', memory, { most: 400 });
  }
}

async function compareWithCopy() {
  const file = await writeBooks(folder, records);
  const { server, token, database } = await emptyLibrary('books');
  const taken = await seconds(() => importFile(server, token, file));
  const memory = server.memory('VmHWM');
  await server.stop();
  printRatio(`Import / COPY of ${records} books in s`, taken, await timeCopy(database), {
    most: 2.5,
  });
  printFigure('Most memory resident, MB', memory, { most: 250 });
}

await run(async () => {
  const formats = parts.filter((part) => part !== 'books');
  if (formats.length > 0) await compareFormats(formats);
  if (parts.includes('books')) await compareWithCopy();
});
