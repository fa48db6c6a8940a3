import { Calendar } from './calendar.js';
import { addDays, daysBetween } from './days.js';

const inZone = (timeZone) => new Calendar({ timeZone, closedWeekdays: [], closedDates: [] });
// 24 December 2027 is a Friday, and 3 January 2028 a Monday.
const school = new Calendar({
  timeZone: 'UTC',
  closedWeekdays: ['saturday', 'sunday'],
  closedDates: [{ from: '2027-12-24', to: '2027-12-31' }],
});

it.each([
  ['Australia/Sydney', '2027-04-04', '2027-04-03T13:00Z', 25],
  ['Australia/Sydney', '2027-10-03', '2027-10-02T14:00Z', 23],
  ['Pacific/Auckland', '2027-04-04', '2027-04-03T11:00Z', 25],
  ['Pacific/Auckland', '2027-09-26', '2027-09-25T12:00Z', 23],
  ['Pacific/Auckland', '2028-01-01', '2027-12-31T11:00Z', 24],
  ['America/Los_Angeles', '2027-03-14', '2027-03-14T08:00Z', 23],
  ['America/Los_Angeles', '2027-11-07', '2027-11-07T07:00Z', 25],
  // Santiago has no midnight on this day.
  ['America/Santiago', '2022-09-11', '2022-09-11T04:00Z', 23],
])('in %s, %s starts at %s and lasts %i hours', (zone, day, startsAt, hours) => {
  const calendar = inZone(zone);
  const start = Date.parse(startsAt);
  const end = start + hours * 3_600_000;
  expect(calendar.startOf(day)).toEqual(new Date(start));
  expect([start - 1, start, end - 1, end].map((time) => calendar.dayOf(new Date(time)))).toEqual([
    addDays(day, -1),
    day,
    day,
    addDays(day, 1),
  ]);
});

it.each([
  ['2028-02-28', 1, '2028-02-29'],
  ['2027-02-28', 1, '2027-03-01'],
  ['2028-01-01', -1, '2027-12-31'],
  ['2027-03-01', 21, '2027-03-22'],
  ['2027-10-25', 21, '2027-11-15'],
])('%s and %i days is %s', (from, days, to) => {
  expect(addDays(from, days)).toBe(to);
  expect(daysBetween(from, to)).toBe(days);
});

it.each([
  ['2027-12-17', '2027-12-17', '2027-12-17'],
  ['2027-12-18', '2027-12-20', '2027-12-17'],
  ['2027-12-19', '2027-12-20', '2027-12-17'],
  ['2027-12-24', '2028-01-03', '2027-12-23'],
  ['2027-12-31', '2028-01-03', '2027-12-23'],
])('%s moves forward to %s, and back to %s', (day, forward, back) => {
  expect(school.forwardToOpen(day)).toBe(forward);
  expect(school.backToOpen(day, '2027-12-01')).toBe(back);
});

it.each(['2027-12-30', '2027-12-20'])('%s moves back to no day before the earliest', (day) => {
  expect(school.backToOpen(day, '2027-12-27')).toBe('2027-12-27');
});

it.each([
  ['2027-12-17', '2027-12-16', 0],
  ['2027-12-17', '2027-12-17', 0],
  ['2027-12-17', '2027-12-19', 0],
  ['2027-12-17', '2027-12-20', 1],
  ['2027-12-22', '2028-01-04', 3],
])('after %s and through %s, %i days are open', (first, last, days) => {
  expect(school.openDaysAfter(first, last)).toBe(days);
});
