import { Calendar } from '../policy/calendar.js';
import { dueDateOf } from './due-date.js';

const calendarIn = (timeZone) =>
  new Calendar({
    timeZone,
    closedWeekdays: ['sunday'],
    closedDates: [{ from: '2027-12-24', to: '2028-01-02' }],
  });

// 1 December 2027 is a Wednesday.
it.each([
  ['counts from the given day', '2027-12-01', 21, null, '2027-12-22'],
  ['may be the same day', '2027-12-01', 0, null, '2027-12-01'],
  ['passes a closed weekday', '2027-12-01', 4, null, '2027-12-06'],
  ['passes a closure', '2027-12-01', 23, null, '2028-01-03'],
  ['of a renewal counts from the old one', '2027-12-08', 7, null, '2027-12-15'],
  ['is not moved by a card that lasts', '2027-12-01', 21, '2027-12-23', '2027-12-22'],
  ['is no later than the card’s last day', '2027-12-01', 21, '2027-12-10', '2027-12-10'],
  ['is the open day before a closed last day', '2027-12-01', 21, '2027-12-12', '2027-12-11'],
  ['is not carried past the card by a closure', '2027-12-01', 23, '2027-12-30', '2027-12-23'],
  ['is never before today', '2027-12-01', 21, '2027-11-20', '2027-12-01'],
])('a due date %s', (_, from, loanDays, expiresOn, due) => {
  const moment = { calendar: calendarIn('UTC'), today: '2027-12-01' };
  expect(dueDateOf(moment, from, { loanDays, dueBy: null }, expiresOn)).toBe(due);
});

it.each([
  ['is far off', '2028-07-01', null, '2027-12-22'],
  ['comes sooner', '2027-12-10', null, '2027-12-10'],
  ['is a closed day', '2027-12-12', null, '2027-12-11'],
  ['is today', '2027-12-01', null, '2027-12-01'],
  ['has passed', '2027-11-30', null, '2027-12-22'],
  ['comes after the card’s last day', '2027-12-10', '2027-12-03', '2027-12-03'],
])('where dueBy %s', (_, dueBy, expiresOn, due) => {
  const moment = { calendar: calendarIn('UTC'), today: '2027-12-01' };
  expect(dueDateOf(moment, moment.today, { loanDays: 21, dueBy }, expiresOn)).toBe(due);
});

it.each([
  ['Australia/Sydney', '2027-03-30T00:30+11:00', '2027-04-06'],
  ['Australia/Sydney', '2027-09-28T23:30+10:00', '2027-10-05'],
  ['Pacific/Auckland', '2027-03-30T00:30+13:00', '2027-04-06'],
  ['Pacific/Auckland', '2027-09-21T23:30+12:00', '2027-09-28'],
  ['America/Los_Angeles', '2027-03-09T23:30-08:00', '2027-03-16'],
  ['America/Los_Angeles', '2027-11-02T00:30-07:00', '2027-11-09'],
])('in %s, a week from %s is %s, although the clocks change', (zone, time, due) => {
  const calendar = calendarIn(zone);
  const today = calendar.dayOf(new Date(time));
  expect(dueDateOf({ calendar, today }, today, { loanDays: 7, dueBy: null }, null)).toBe(due);
});
