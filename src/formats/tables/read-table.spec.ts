import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { readTable } from './read-table.js';

const CARDS = {
  recognise: (cells) => (cells.includes('Card') ? cells : undefined),
  score: (cells) => cells.length,
  needs: 'card column',
};

async function read(text, limits = {}) {
  const folder = await mkdtemp(`${tmpdir()}/table-`);
  const file = await open(`${folder}/table`, 'w+');
  try {
    await file.write(text);
    const table = await readTable(file, CARDS, { rows: 2, bytes: 1000, ...limits });
    const rows = [];
    for await (const { line, cells } of table.rows(() => undefined)) rows.push([line, ...cells]);
    return { header: table.header, rows };
  } finally {
    await file.close();
    await rm(folder, { recursive: true });
  }
}

it("gives the rows of data under the header that the caller's rule scores highest", async () => {
  expect(await read('Card\nCard ;Class\n1;4a\n;\nCard;Class\n2;4b\n')).toEqual({
    header: ['Card', 'Class'],
    rows: [
      [3, '1', '4a'],
      [6, '2', '4b'],
    ],
  });
});

it("refuses a file in the caller's words, and by the caller's limits", async () => {
  await expect(read('Title,Author\n')).rejects.toThrow('has no card column. Its first row reads');
  await expect(read('Card\n1\n2\n3', { advice: 'ask' })).rejects.toThrow(
    '2 rows; split it, or ask',
  );
  await expect(read('Card\n1', { bytes: 5 })).rejects.toThrow('over the limit');
});
