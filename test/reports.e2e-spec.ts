import { answer, frontDesk, listed } from './support/front-desk.js';
import { createBook, reader } from './support/people.js';
import { inTurn } from './support/wait.js';

const library = frontDesk({ ACCESS_TOKEN_TTL: '3650d', SESSION_TTL: '3650d' });
const enter = ({ id }, kind, amount) =>
  answer(library.desk.post(`readers/${id}/fees`, { kind, amount }), 201);
const barcodes = (query) => listed(library.desk.get(`copies?${query}`), 'barcode');

it("gives a period's figures, with the money of readers who are deleted since", async () => {
  await library.setPolicy({ rules: [{ finePerDay: 10 }] });
  const [late, lost, out] = await inTurn(3, (n) => library.addCopy({ price: 100 * (n + 1) }));
  await library.addCopy({ bookId: out.bookId, state: 'withdrawn', price: 900 });
  const [ann, ben] = await inTurn(2, () => library.addReader());
  await library.lend(late, ann, { dueDate: '2027-02-24' });
  await library.takeBack(late);
  await enter(ann, 'payment', 40);
  await enter(ann, 'refund', 5);
  await enter(ann, 'waiver', 15);
  await answer(library.desk.delete(`readers/${ann.id}`), 204);
  await library.desk.post(`loans/${(await library.lend(lost, ben)).id}/lost`);
  await library.desk.post(`loans/${(await library.lend(out, ben)).id}/renew`);
  await library.queue(late, ben);
  await library.jumpTo('2027-06-01');

  const now = {
    books: 2,
    copies: 2,
    value: 400,
    onLoan: 1,
    missingOrLost: 1,
    valueMissingOrLost: 200,
    withdrawn: 1,
    readers: 1,
    overdue: 1,
    owed: 200,
  };
  expect(await library.read('lending/figures?from=2027-03-01&to=2027-03-01')).toEqual({
    from: '2027-03-01',
    to: '2027-03-01',
    lending: { loans: 3, renewals: 1, lost: 1, booksLent: 3, holdsPlaced: 1, copiesAdded: 4 },
    money: { charged: 250, paid: 40, waived: 15, refunded: 5 },
    now,
  });
  for (const period of ['from=2027-03-02', 'to=2027-02-28']) {
    const { lending, money } = await library.read(`lending/figures?${period}`);
    expect(new Set(Object.values({ ...lending, ...money }))).toEqual(new Set([0]));
  }
  expect(await barcodes('missingOrLost=true')).toEqual([lost.barcode]);
});

it('lists in shelf order what has not been lent for years, though who borrowed it is forgotten', async () => {
  const shelve = (barcode, callNumber, more = {}) =>
    library.addCopy({ barcode, callNumber, location: 'Attic', ...more });
  const [once, lately] = [
    await shelve('once', 'b'),
    await shelve('lately', 'c'),
    await shelve('never', 'A'),
    await shelve('reference', 'd', { state: 'notForLoan' }),
  ];
  const ann = await library.addReader();
  await library.lend(once, ann);
  await library.takeBack(once);
  await library.jumpTo('2030-03-01');
  await library.lend(lately, ann);
  await library.takeBack(lately);
  await shelve('new', 'e');
  await library.desk.post(
    'copies/import',
    'Title,Barcode,Location,Call number\nMoved in,imported,Attic,f',
  );

  const unused = 'location=attic&byShelf=true&notLentSince=2028-01-01';
  expect(await barcodes(unused)).toEqual(['never', 'once', 'new', 'imported']);
  expect((await library.read(`copies?${unused}&addedBefore=2028-01-01`)).page).toMatchObject([
    { barcode: 'never', lastLentOn: null },
    { barcode: 'once', lastLentOn: '2027-03-01' },
  ]);
  await answer((await reader(library.api)).get(`copies?${unused}`), 403);
});

it('finds copies by words of their title, or by their barcode or ISBN', async () => {
  const { id: bookId } = await createBook(library.desk, {
    title: 'Émile and the 100% Detectives',
    isbn: '0261102214',
  });
  await library.addCopy({ bookId, barcode: 'EM1', type: 'DVD' });
  for (const query of ['q=detect+emile', 'q=em1', 'q=9780261102217', 'q=100%25', 'type=dvd'])
    expect(await barcodes(query)).toEqual(['EM1']);
});
