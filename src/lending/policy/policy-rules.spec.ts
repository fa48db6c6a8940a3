import { WEEKDAYS } from './days.js';
import { policyProblems, ruleFor } from './policy-rules.js';

const RULES = {
  general: { category: null, type: null },
  type: { category: null, type: 'DVD' },
  category: { category: 'Élève', type: null },
  both: { category: 'Élève', type: 'DVD' },
};

it.each([
  ['Élève', 'DVD', 'general type category both', 'both'],
  ['Élève', 'DVD', 'general type category', 'category'],
  ['Élève', 'DVD', 'general type', 'type'],
  ['Élève', 'DVD', 'general', 'general'],
  ['eleve', 'dvd', 'general type category both', 'both'],
  ['Élève', 'map', 'both type general category', 'category'],
  ['Élève', null, 'both type general', 'general'],
  ['staff', 'DVD', 'both category general type', 'type'],
  [null, 'DVD', 'both category general type', 'type'],
  [null, null, 'both category type general', 'general'],
])('for %s and %s, of the rules "%s", "%s" applies', (category, type, names, applies) => {
  const rules = names.split(' ').map((name) => RULES[name]);
  expect(ruleFor(rules, category, type)).toBe(RULES[applies]);
});

const closed = (...spans) => ({ closedDates: spans.map(([from, to]) => ({ from, to })) });

it.each([
  ['one open weekday', { closedWeekdays: WEEKDAYS.slice(1) }, []],
  ['no open weekday', { closedWeekdays: WEEKDAYS }, ['closedWeekdays']],
  ['a closure of one day', closed(['2027-12-24', '2027-12-24']), []],
  [
    'a closure that ends before it starts',
    closed(['2027-12-24', '2027-12-23']),
    ['closedDates.0.to'],
  ],
  ['a closure of a leap year', closed(['2028-01-01', '2028-12-31']), []],
  ['a longer closure', closed(['2028-01-01', '2029-01-01']), ['closedDates.0.to']],
  [
    'closures that join into a longer one',
    closed(['2028-01-01', '2028-08-31'], ['2028-09-01', '2029-03-01']),
    ['closedDates.0.to'],
  ],
  ['no general rule', { rules: [RULES.type] }, ['rules']],
  [
    'one rule twice',
    { rules: [RULES.general, RULES.type, { category: null, type: 'dvd' }] },
    ['rules.2'],
  ],
])('a policy with %s is judged by its fields', (_, fields, faulty) => {
  const policy = { timeZone: 'UTC', closedWeekdays: [], closedDates: [], rules: [RULES.general] };
  expect(policyProblems({ ...policy, ...fields }).map(({ field }) => field)).toEqual(faulty);
});
