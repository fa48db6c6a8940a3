import pg from 'pg';
import { answer, frontDesk, listed } from './support/front-desk.js';
import { admin, createBook, reader, withRoles } from './support/people.js';
import { inTurn, until } from './support/wait.js';

const library = frontDesk();
const merge = (id, duplicateId, more = {}) =>
  library.desk.post(`books/${id}/merge`, { duplicateId, ...more });
const move = ({ id }, position) => library.desk.post(`holds/${id}/move`, { position });
const places = (holds) =>
  Promise.all(
    holds.map(async ({ id }) => {
      const { state, position } = await library.read(`holds/${id}`);
      return position ?? state;
    }),
  );

it('moves a hold in its queue, which the next return and the pull list follow', async () => {
  const copy = await library.addCopy();
  const holds = await inTurn(3, async () => library.queue(copy, await library.addReader()));
  expect((await answer(move(holds[2], 1))).position).toBe(1);
  await answer(move(holds[0], 3));
  holds.push(await library.queue(copy, await library.addReader()));
  expect(await places(holds)).toEqual([3, 2, 1, 4]);
  await answer(move(holds[0], 5), 400);
  expect(await listed(library.desk.get('holds/pull-list'), 'holdId')).toEqual([holds[2].id]);
  expect((await library.takeBack(copy)).hold.id).toBe(holds[2].id);
  await answer(move(holds[2], 1), 409);
});

it('merges a duplicate with its copies, loans, holds and collectors, and says what it kept of it', async () => {
  const book = await createBook(library.desk, {
    title: 'Matilda',
    author: 'Roald Dahl',
    isbn: null,
    year: '1988',
  });
  const twin = await createBook(library.desk, {
    title: 'MATILDA',
    author: 'Roald Dahl',
    isbn: '0141439580',
    year: '1990',
    details: { series: 'Puffin' },
  });
  const [own, other] = [
    await library.addCopy({ bookId: book.id }),
    await library.addCopy({ bookId: twin.id }),
  ];
  const [ann, ben, cat] = await inTurn(3, () => library.addReader());
  const loan = await library.lend(other, cat);
  const holds = [
    await library.queue(other, ann),
    await library.queue(own, ben),
    await library.queue(own, ann),
  ];
  const collector = await reader(library.api);
  await collector.post(`users/${collector.id}/books/${twin.id}`);

  const report = {
    copies: 1,
    loans: 1,
    holds: 1,
    holdsCancelled: 1,
    filled: ['isbn', 'series'],
    dropped: ['year', 'title'],
  };
  expect(await answer(merge(book.id, twin.id, { dryRun: true }))).toEqual(report);
  expect(await answer(merge(book.id, twin.id))).toEqual(report);
  await answer(merge(book.id, twin.id), 404);
  expect((await library.read('scan?code=0141439580')).book).toMatchObject({
    id: book.id,
    title: 'Matilda',
    year: '1988',
    details: { series: 'Puffin' },
  });
  expect(await listed(library.desk.get(`copies?bookId=${book.id}`))).toEqual([own.id, other.id]);
  expect(await listed(library.desk.get(`loans?bookId=${book.id}&state=open`))).toEqual([loan.id]);
  expect(await places(holds)).toEqual([1, 2, 'cancelled']);
  expect(await listed(collector.get(`users/${collector.id}/books`))).toEqual([book.id]);
});

it('passes on the second copy that waited for one reader', async () => {
  const [own, other] = [await library.addCopy(), await library.addCopy()];
  const [ann, ben] = await inTurn(2, () => library.addReader());
  const holds = [
    await library.queue(own, ann),
    await library.queue(other, ann),
    await library.queue(own, ben),
  ];
  for (const copy of [own, other]) await library.takeBack(copy);
  await answer(merge(own.bookId, other.bookId));
  expect(await places(holds)).toEqual(['ready', 'cancelled', 'ready']);
});

it('leaves no reader waiting for the book that they have', async () => {
  const [own, other, ann] = [
    await library.addCopy(),
    await library.addCopy(),
    await library.addReader(),
  ];
  const hold = await library.queue(own, ann);
  await library.lend(other, ann);
  expect((await answer(merge(own.bookId, other.bookId))).holdsCancelled).toBe(1);
  expect(await places([hold])).toEqual(['cancelled']);
});

it('merges no book into itself, and none for a desk that may not change books', async () => {
  const [{ bookId }, other] = [await library.addCopy(), await library.addCopy()];
  await answer(merge(bookId, bookId), 400);
  await (
    await admin(library.api)
  ).put('admin/roles/ROLE_HELPER', { permissions: ['lending:desk'] });
  const helper = await withRoles(library.api, ['ROLE_HELPER']);
  await answer(helper.post(`books/${bookId}/merge`, { duplicateId: other.bookId }), 403);
});

it.each([
  [
    'a return',
    ({ barcode }) => library.desk.post('returns', { barcode }),
    { copy: { state: 'onHoldShelf' } },
  ],
  [
    'a stocktake',
    ({ barcode }) => library.desk.post('copies/seen', { barcodes: [barcode] }),
    { seen: 1 },
  ],
  ['a change of a hold', (_, hold) => move(hold, 1), { position: 1 }],
])('serves %s that waited for the duplicate while it was merged', async (_, request, outcome) => {
  const [own, other] = [await library.addCopy(), await library.addCopy()];
  const hold = await library.queue(other, await library.addReader());
  const blocker = new pg.Client(library.api.databaseUrl);
  await blocker.connect();
  await blocker.query('BEGIN');
  await blocker.query('SELECT FROM holds WHERE id = $1 FOR UPDATE', [hold.id]);
  const waiters = (count) =>
    until(
      async () =>
        (
          await library.api.sql(
            `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
          )
        ).length >= count,
    );
  const merged = merge(own.bookId, other.bookId);
  await waiters(1);
  const waited = request(other, hold);
  await waiters(2);
  await blocker.end();
  await answer(merged);
  expect(await answer(waited)).toMatchObject(outcome);
});
