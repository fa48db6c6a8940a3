import { afterNotice, STAGES } from './notice-rules.js';

const DUE = '2027-03-10';

it.each([
  ['a reminder', STAGES.none, '2027-03-08', STAGES.reminded, '2027-03-11'],
  ['a reminder on the due date', STAGES.none, DUE, STAGES.reminded, '2027-03-11'],
  ['the first overdue notice', STAGES.reminded, '2027-03-11', 2, '2027-03-18'],
  ['an overdue notice with no reminder before it', STAGES.none, '2027-03-11', 2, '2027-03-18'],
  ['the second overdue notice', 2, '2027-03-18', 3, '2027-03-25'],
  ['the third overdue notice', 3, '2027-03-25', STAGES.lastOverdue, '2027-04-01'],
  ['a first notice that downtime delayed', STAGES.reminded, '2027-04-10', 2, '2027-04-17'],
])('%s moves a loan on by one notice', (_, before, today, stage, nextOn) => {
  expect(afterNotice(before, DUE, today)).toEqual({ stage, nextOn });
});
