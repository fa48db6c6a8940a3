import { answer, frontDesk, problemOf, reasonsOf } from './support/front-desk.js';

const library = frontDesk();
const lent = async (dueDate?, fields = {}) =>
  library.lend(await library.addCopy(), await library.addReader(fields), { dueDate });
const setDate = ({ id }, dueDate) => library.desk.patch(`loans/${id}`, { dueDate });
const renew = ({ id }, body = {}) => library.desk.post(`loans/${id}/renew`, body);
const dueDatesOf = (...loans) =>
  Promise.all(loans.map(async ({ id }) => (await library.read(`loans/${id}`)).dueDate));

it('changes a due date with no renewal used, and fines from the new one', async () => {
  await library.setPolicy({ rules: [{ finePerDay: 10 }] });
  const loan = await lent('2027-02-20');
  expect(await answer(setDate(loan, '2027-03-02'))).toMatchObject({
    dueDate: '2027-03-02',
    renewals: 0,
    overdue: false,
  });
  library.goTo('2027-03-05');
  expect((await library.takeBack(loan)).fee).toBe(30);
  expect(await reasonsOf(setDate(loan, '2027-04-01'))).toEqual(['notOpen']);
});

it('sets no date that would have the same days fined twice, nor one that is ten years off', async () => {
  await library.setPolicy({ rules: [{ finePerDay: 10 }] });
  const loan = await lent('2027-02-20');
  await answer(renew(loan));
  expect((await problemOf(setDate(loan, '2027-02-28'), 400)).message).toContain('2027-03-01');
  await answer(setDate(loan, '2047-01-01'), 400);
  await answer(setDate(loan, '2027-03-01'));
});

it('forgets which loan had its date changed, along with its reader', async () => {
  const loan = await lent();
  await answer(setDate(loan, '2027-03-10'));
  const named = () =>
    library.api.sql('SELECT details FROM audit_events WHERE target_id = $1', [loan.id]);
  expect(await named()).toEqual([{ details: { days: -12 } }]);
  await library.takeBack(loan);
  await library.jumpTo('2027-04-05');
  expect(await named()).toEqual([]);
});

it("moves a period's due dates, of one class or of all, and shortens no loan", async () => {
  const [before, first, other, last] = [
    await lent('2027-05-31', { group: '5B' }),
    await lent('2027-06-01', { group: '5B' }),
    await lent('2027-06-02', { group: '6A' }),
    await lent('2027-06-20', { group: '5B' }),
  ];
  const returned = await lent('2027-06-02', { group: '5B' });
  await library.takeBack(returned);
  const trip = { dueFrom: '2027-06-01', dueTo: '2027-06-20', dueDate: '2027-06-10' };
  const extend = (more, query = '') =>
    answer(library.desk.post(`loans/extend${query}`, { ...trip, ...more }));
  const leftOut = [{ loanId: last.id, barcode: last.barcode, reason: 'dueNoSooner' }];
  expect(await extend({ dryRun: true })).toEqual({ moved: 2, leftOut });
  expect(await extend({}, '?dryRun=true')).toEqual({ moved: 2, leftOut });
  expect(await extend({ group: '5b' })).toEqual({ moved: 1, leftOut });
  expect(await dueDatesOf(before, first, other, last, returned)).toEqual([
    '2027-05-31',
    '2027-06-10',
    '2027-06-02',
    '2027-06-20',
    '2027-06-02',
  ]);
  expect(
    await library.api.sql(
      `SELECT details ->> 'count' AS count FROM audit_events WHERE action = 'loans.extended'`,
    ),
  ).toEqual([{ count: '1' }]);
  await answer(library.desk.post('loans/extend', { ...trip, dueTo: '2027-05-01' }), 400);
});

it("keeps loans and renewals within a rule's dueBy, until that has passed", async () => {
  await library.setPolicy({ rules: [{ dueBy: '2027-03-10' }] });
  const loan = await lent();
  expect(loan.dueDate).toBe('2027-03-10');
  expect(await problemOf(renew(loan), 409)).toMatchObject({
    reason: 'noLaterDate',
    message: expect.stringContaining('All loans are due by 2027-03-10'),
  });
  library.goTo('2027-03-11');
  expect((await lent()).dueDate).toBe('2027-04-01');
});

it('refuses a renewal that comes too soon, unless the desk overrides that', async () => {
  await library.setPolicy({ rules: [{ renewWithinDays: 3 }] });
  const [one, other] = [await lent(), await lent()];
  library.goTo('2027-03-18');
  expect(await reasonsOf(renew(one))).toEqual(['tooSoon']);
  await answer(renew(one, { override: ['tooSoon'] }));
  library.goTo('2027-03-19');
  await answer(renew(other));
});

it('keeps the name of a closure, and leaves out one that release 1.1 would have ignored', async () => {
  const days = { from: '2027-12-24', to: '2028-01-02' };
  const { closedDates } = await library.setPolicy({
    closedDates: [' Winter ', 7, 'x'.repeat(201), undefined].map((name) => ({ ...days, name })),
  });
  expect(closedDates).toEqual([{ ...days, name: 'Winter' }, days, days, days]);
});
