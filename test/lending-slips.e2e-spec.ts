import { randomUUID } from 'node:crypto';
import { WEEKDAYS } from '../src/lending/policy/days.js';
import { frontDesk, problemOf } from './support/front-desk.js';
import { isbnOf } from './support/people.js';

const library = frontDesk();
const ids = { unknown: randomUUID() };
beforeAll(async () => {
  const pupil = await library.addReader({ card: 'CARD' });
  const out = await library.addCopy({ barcode: 'OUT' });
  const copy = await library.addCopy({ barcode: 'IN' });
  await library.lend(out, pupil);
  const hold = await library.queue(copy, pupil);
  Object.assign(ids, { reader: pupil.id, copy: copy.id, book: out.bookId, hold: hold.id });
});

const TABLES = ['lending_policy', 'copies', 'readers', 'loans', 'holds', 'fees', 'audit_events'];
const stored = () =>
  library.api.sql(
    `${TABLES.map((table) => `SELECT t::text FROM ${table} t`).join(' UNION ')} ORDER BY 1`,
  );
const withIds = (text) => text?.replace(/<(\w+)>/g, (_, name) => ids[name]);

async function refused(route, body, status) {
  const [method, path] = route.split(' ');
  const before = await stored();
  const problem = await problemOf(
    library.desk.send(method, withIds(path), withIds(JSON.stringify(body))),
    status,
  );
  expect(await stored()).toEqual(before);
  return problem;
}

it.each([
  ['POST loans', { barcode: 'X', card: 'CARD' }, 'barcode', 'No copy has the barcode X'],
  ['POST loans', { barcode: 'IN', card: 'X' }, 'card', 'No reader has the card X'],
  ['POST loans', { barcode: 'CARD', card: 'IN' }, 'barcode', "is a reader's card"],
  ['POST loans', { barcode: 'IN', card: 'OUT' }, 'card', "is a copy's barcode"],
  ['POST loans', { barcode: 'IN', readerId: '<unknown>' }, 'readerId', 'no such reader'],
  ['POST returns', { barcode: 'CARD' }, 'barcode', "is a reader's card"],
  ['POST returns', { barcode: isbnOf(1) }, 'barcode', 'is an ISBN'],
  ['POST holds', { bookId: '<unknown>', card: 'CARD' }, 'bookId', 'no such book'],
  ['POST copies', { bookId: '<unknown>' }, 'bookId', 'no such book'],
  ['POST readers', { username: 'nobody' }, 'username', 'no such account'],
])('says what %s did not find in %j, and changes nothing', async (route, body, field, words) => {
  expect(await refused(route, body, 404)).toMatchObject({
    field,
    message: expect.stringContaining(words),
  });
});

const closed = (from, to) => ({ closedDates: [{ from, to }] });
const lending = { barcode: 'IN', card: 'CARD' };

it.each([
  ['PUT lending/policy', 'timeZone', { timeZone: 'Europe/Atlantis' }],
  ['PUT lending/policy', 'currency', { currency: 'euro' }],
  ['PUT lending/policy', 'closedWeekdays', { closedWeekdays: WEEKDAYS }],
  ['PUT lending/policy', 'closedWeekdays', { closedWeekdays: ['sun'] }],
  ['PUT lending/policy', 'closedDates.0.to', closed('2027-01-01', '2199-01-01')],
  ['PUT lending/policy', 'closedDates.0.to', closed('2027-01-02', '2027-01-01')],
  ['PUT lending/policy', 'closedDates.0.from', closed('2027-02-30', '2027-03-01')],
  ['PUT lending/policy', 'rules', { rules: [] }],
  ['PUT lending/policy', 'rules', { rules: [{ type: 'dvd' }] }],
  ['PUT lending/policy', 'rules.1', { rules: [{}, {}] }],
  ['PUT lending/policy', 'rules.0.finePerDay', { rules: [{ finePerDay: 0.5 }] }],
  ['PUT lending/policy', 'rules.0.loanDays', { rules: [{ loanDays: -1 }] }],
  ['POST copies', 'barcode', { bookId: '<book>', barcode: 'x'.repeat(65) }],
  ['POST copies', 'barcode', { bookId: '<book>', barcode: 123 }],
  ['POST copies', 'price', { bookId: '<book>', price: 8.99 }],
  ['PATCH copies/<copy>', 'state', { state: 'onLoan' }],
  ['PATCH copies/<copy>', 'barcode', { barcode: null }],
  ['POST copies/seen', 'barcodes', { barcodes: [...Array(1001).keys()].map(String) }],
  ['POST readers', 'name', {}],
  ['POST readers', 'email', { name: 'Ann', email: 'ann' }],
  ['PATCH readers/<reader>', 'name', { name: ' ' }],
  ['PATCH readers/<reader>', 'expiresOn', { expiresOn: '2027-02-29' }],
  ['PATCH readers/<reader>', 'blocked', { blocked: false }],
  ...[0, -5, 1.5, 1e10, 'five'].map((amount) => [
    'POST readers/<reader>/fees',
    'amount',
    { kind: 'charge', amount },
  ]),
  ['POST readers/<reader>/fees', 'kind', { kind: 'reversal', amount: 5 }],
  ['POST loans', 'card', { barcode: 'IN' }],
  ['POST loans', 'readerId', { ...lending, readerId: '<unknown>' }],
  ['POST loans', 'dueDate', { ...lending, dueDate: '2072-03-01' }],
  ['POST loans', 'override', { ...lending, override: ['all'] }],
  ['POST returns', 'returnedAt', { barcode: 'OUT', returnedAt: '2027-02-28' }],
  ['POST returns', 'returnedAt', { barcode: 'OUT', returnedAt: '2027-03-02' }],
  ['POST holds', 'card', { bookId: '<book>' }],
  ['PATCH holds/<hold>', 'suspendedUntil', { suspendedUntil: '2027-02-28' }],
  ['GET loans?overdue=perhaps', 'overdue', undefined],
  ['GET holds?state=open', 'state', undefined],
  ['GET scan', 'code', undefined],
  ['GET availability?bookIds=1,2', 'bookIds', undefined],
  ['GET lending/statistics?from=2027-03-02&to=2027-03-01', 'from', undefined],
])('refuses %s for its %s, and changes nothing (%#)', async (route, field, body) => {
  expect((await refused(route, body, 400)).field).toBe(field);
});

it.each(['BST', 'ist', 'CST', 'PST', 'AST'])(
  'asks for Area/City in place of the zone %s',
  async (timeZone) => {
    expect(await refused('PUT lending/policy', { timeZone }, 400)).toMatchObject({
      field: 'timeZone',
      message: expect.stringContaining('Area/City'),
    });
  },
);

it.each(['UTC', 'GMT', 'CET', 'Japan', 'Asia/Dhaka'])('takes the zone %s', async (timeZone) => {
  expect(await library.setPolicy({ timeZone })).toMatchObject({ timeZone });
});
