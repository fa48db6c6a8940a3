import { Calendar } from '../policy/calendar.js';
import { fineFor } from './fine.js';

// 17 December 2027 is a Friday.
const TERMS = { dueDate: '2027-12-17', finePerDay: 10, graceDays: 0, maxFine: null, fined: 0 };
const school = new Calendar({
  timeZone: 'UTC',
  closedWeekdays: ['saturday', 'sunday'],
  closedDates: [{ from: '2027-12-24', to: '2028-01-02' }],
});

it.each([
  ['early', '2027-12-10', {}, 0],
  ['on the due date', '2027-12-17', {}, 0],
  ['before the library opens again', '2027-12-19', {}, 0],
  ['on the next open day', '2027-12-20', {}, 10],
  ['after a closure', '2028-01-03', {}, 50],
  ['on the last day of grace', '2027-12-21', { graceDays: 2 }, 0],
  ['a day past the grace', '2027-12-22', { graceDays: 2 }, 30],
  ['past the limit', '2028-01-03', { maxFine: 35 }, 35],
  ['after a fined renewal', '2028-01-03', { maxFine: 35, fined: 20 }, 15],
  ['after the limit was charged', '2028-01-03', { maxFine: 35, fined: 35 }, 0],
  ['after a fined renewal, with no limit', '2028-01-03', { fined: 20 }, 50],
  ['under a limit of nothing', '2028-01-03', { maxFine: 0 }, 0],
  ['where there are no fines', '2028-01-03', { finePerDay: 0 }, 0],
])('a return %s (%s, %j) costs %i', (_, day, terms, amount) => {
  expect(fineFor(school, { ...TERMS, ...terms }, day)).toBe(amount);
});

it.each([
  ['Australia/Sydney', '2027-04-03', '2027-04-04T23:59+10:00', 10],
  ['Australia/Sydney', '2027-10-02', '2027-10-04T00:00+11:00', 20],
  ['Pacific/Auckland', '2027-04-04', '2027-04-04T23:59+12:00', 0],
  ['Pacific/Auckland', '2027-09-26', '2027-09-27T00:00+13:00', 10],
  ['America/Los_Angeles', '2027-03-14', '2027-03-15T00:00-07:00', 10],
  ['America/Los_Angeles', '2027-11-07', '2027-11-07T23:59-08:00', 0],
])('in %s, a loan due on %s and back at %s costs %i', (timeZone, dueDate, time, amount) => {
  const calendar = new Calendar({ timeZone, closedWeekdays: [], closedDates: [] });
  expect(fineFor(calendar, { ...TERMS, dueDate }, calendar.dayOf(new Date(time)))).toBe(amount);
});
