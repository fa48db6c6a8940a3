// What readers ask of the catalogue, in a large and a small library.
import { call } from './calls.js';
import { printRatio, timeInTurns } from './figures.js';

const SCREENS = {
  'The first screen': 'catalogue?size=24&brief=true&shelves=true',
  'A page of all books, with facets': 'catalogue?size=24&brief=true&page=3',
  'A page of a common subject': 'catalogue?size=24&brief=true&subject=topic3',
  'A page of a rarer subject': 'catalogue?size=24&brief=true&subject=topic20',
  'A page of what is in now': 'catalogue?size=24&brief=true&available=true',
  'A page of an author': 'catalogue?size=24&brief=true&author=Writer w7',
};

/** Makes twelve books popular, and publishes two lists. */
async function fillShelves({ server, readers, desks: [{ token, copies }] }) {
  const picked = [...new Map(copies.map((copy) => [copy.book_id, copy])).values()].slice(0, 36);
  for (const { barcode } of picked.slice(0, 12)) {
    for (const { card } of readers.slice(0, 5)) {
      await call(server, 'loans', token, { barcode, card });
      await call(server, 'returns', token, { barcode });
    }
  }
  // A kept library has its lists, but the last run's loans have pushed its popular books out.
  if ((await call(server, 'catalogue/lists', token)).length > 0) return;
  for (const from of [12, 24]) {
    const bookIds = picked.slice(from, from + 12).map(({ book_id }) => book_id);
    await call(server, 'catalogue/lists', token, {
      name: `List ${from}`,
      published: true,
      bookIds,
    });
  }
}

export async function compareBrowsing(...libraries) {
  for (const library of libraries) await fillShelves(library);
  for (const [name, path] of Object.entries(SCREENS)) {
    const reads = libraries.map(({ server, desks: [{ token }] }) => async () => {
      const { count, shelves } = await call(server, path, token);
      if (count === 0 || (shelves && Object.values(shelves).some((shelf) => shelf.length === 0)))
        throw new Error(`${name} is empty, so its time would mean nothing`);
    });
    await timeInTurns(20, ...reads);
    printRatio(`${name} in ms, large / small library`, ...(await timeInTurns(101, ...reads)), {
      most: 3,
    });
  }
}
