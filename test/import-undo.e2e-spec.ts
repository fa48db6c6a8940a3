import { answer } from './support/front-desk.js';
import { importingLibrary, like } from './support/importing.js';

const library = importingLibrary();
const { read, addCopy, addReader, lend, queue, takeBack, load, undo, all, fieldsOf } = library;
const patch = (path, body) => answer(library.desk.patch(path, body));
const reasons = ({ keptRecords }) => keptRecords.map(({ label, why }) => `${label} ${why}`);

describe('changes to known readers', () => {
  const FILE = [
    'Card,Name,Class,Email,Expires,Keep history,Blocked',
    'a,Ada King,6B,ada@example.com,2028-07-31,yes,Ask',
    'b,Ben,6B,ben@example.com,,,',
  ];
  let ada, ben;
  beforeEach(async () => {
    ada = await addReader({ card: 'a', name: 'Ada', group: '5B', note: 'Twin' });
    ben = await addReader({ card: 'b', name: 'Ben', group: '5B' });
  });

  it('are reported as old and new', async () => {
    const { changes } = await load('readers', FILE, '?dryRun');
    expect(
      changes[0].fields
        .map(({ field }) => field)
        .sort()
        .join(),
    ).toBe('blocked,email,expiresOn,group,keepHistory,name');
    expect(changes[1]).toEqual({
      line: 3,
      card: 'b',
      name: 'Ben',
      fields: [
        { field: 'group', old: '5B', new: '6B' },
        { field: 'email', old: null, new: 'ben@example.com' },
      ],
    });
  });

  it('are taken back whole, also if the reader has borrowed since', async () => {
    const report = await load('readers', FILE);
    await lend(await addCopy(), ben);
    expect(await undo(report)).toEqual({
      removed: { readers: 0 },
      restored: { readers: 2 },
      kept: { readers: 0 },
      keptRecords: [],
    });
    expect(await all('readers')).toEqual([ada, { ...ben, openLoans: 1 }]);
    expect([(await read('readers?group=5b')).count, (await read('readers?q=king')).count]).toEqual([
      2, 0,
    ]);
    expect((await undo(report)).restored).toEqual({ readers: 0 });
  });

  it('stay in a field that has been edited since', async () => {
    const report = await load('readers', FILE);
    await patch(`readers/${ben.id}`, { group: '6b' });
    expect(reasons(await undo(report))).toEqual(like(/^b .*edited since/));
    expect(await read(`readers/${ben.id}`)).toMatchObject({ group: '6b', email: null });
    expect((await read('readers?group=6b')).count).toBe(1);
  });

  it('stay on a card that has been used under its new name', async () => {
    const report = await load('readers', ['Card,Name', 'b,Cy Young']);
    await lend(await addCopy(), ben);
    expect(reasons(await undo(report))).toEqual(like(/^b .*new name/));
    expect((await read(`readers/${ben.id}`)).name).toBe('Cy Young');
  });

  it('of two imports are taken back in either order', async () => {
    const first = await load('readers', ['Card,Name,Class', 'a,,6B', 'c,Cy,1A']);
    const second = await load('readers', ['Card,Class', 'a,7B', 'c,2A']);
    expect(reasons(await undo(first))).toEqual(like(/^c A later import/, /^a .*edited/));
    for (const report of [second, first]) await undo(report);
    expect(await all('readers')).toEqual([ada, ben]);
  });

  it('are forgotten with the reader, or after a year, and the undo then says so', async () => {
    const report = await load('readers', FILE);
    const keptFor = () => library.api.sql('SELECT reader_id FROM reader_changes');
    await answer(library.desk.delete(`readers/${ada.id}`), 204);
    expect(await keptFor()).toEqual([{ reader_id: ben.id }]);
    await library.api.sql(
      `UPDATE reader_changes SET at = at - interval '364 days'; UPDATE imports SET at = at - interval '364 days'`,
    );
    await library.jumpTo('2027-03-03');
    expect(await keptFor()).toEqual([]);
    expect((await undo(report)).note).toMatch(/stays/);
  });
});

it('keeps the books, copies and readers that have been edited', async () => {
  const stock = await load('copies', ['Barcode,Title', '1,Heidi', '2,Emma', '3,Kim']);
  const readers = await load('readers', ['Card,Name', 'a,Ada', 'b,Ben']);
  const [[one, two], [ada]] = [await all('copies'), await all('readers')];
  await patch(`copies/${one.id}`, { location: 'Hall' });
  await patch(`books/update/${two.bookId}`, { author: 'Austen' });
  await patch(`readers/${ada.id}`, { group: '5B' });
  expect(reasons(await undo(stock))).toEqual(
    like(/^1 .*edited/, /^Heidi .*copies/, /^Emma .*edited/),
  );
  expect(reasons(await undo(readers))).toEqual(like(/^a .*edited/));
});

describe('loans', () => {
  const HEAD = 'Barcode,Card,Due date,Loan date';
  beforeEach(() => load('readers', ['Card,Name', 'a,Ada', 'b,Ben']));

  it('give each copy back the state that it had', async () => {
    const states = ['available', 'notForLoan', 'repair', 'missing'];
    for (const state of states) await addCopy({ barcode: state, state });
    await undo(await load('loans', [HEAD, ...states.map((code) => `${code},a,2027-03-20`)]));
    expect((await fieldsOf('copies', 'state')).flat()).toEqual(states);
  });

  it.each(['a', 'b'])('give a hold back its copy, which the file had lent to %s', async (card) => {
    const copy = await addCopy({ barcode: '1' });
    for (const card of ['a', 'b']) await queue(copy, { card });
    await takeBack(copy);
    await undo(await load('loans', [HEAD, `1,${card},2027-03-20`]));
    expect(await fieldsOf('holds', 'card', 'state', 'barcode')).toEqual([
      ['a', 'ready', '1'],
      ['b', 'queued', null],
    ]);
    expect(await fieldsOf('copies', 'state')).toEqual([['onHoldShelf']]);
  });

  it.each([
    ['this release', 'SELECT'],
    ['release 1.1', 'UPDATE loans SET imported_due_date = NULL'],
  ])(
    'tell a new loan from one that %s imported, and that was renewed and forgotten',
    async (_, change) => {
      await library.setPolicy({ historyDays: 1 });
      const copy = await addCopy({ barcode: '1' });
      const old = [HEAD, '1,a,2027-03-05'];
      await load('loans', old);
      await library.api.sql(change);
      await answer(library.desk.post(`loans/${(await all('loans'))[0].id}/renew`));
      await takeBack(copy);
      await library.jumpTo('2027-03-04');
      expect(await fieldsOf('loans', 'readerId')).toEqual([[null]]);
      const createdBy = async (file) => (await load('loans', file, '?dryRun')).created;
      expect(await createdBy(old)).toBe(0);
      expect(await createdBy([HEAD, '1,b,2027-06-01'])).toBe(1);
      expect(await createdBy([HEAD, '1,b,2027-03-05,2027-03-03'])).toBe(1);
    },
  );
});
