import { holdOn, nextInLine } from './queue.js';

const TODAY = '2027-12-10';
const QUEUED = {
  state: 'queued',
  copyId: null,
  suspendedUntil: null,
  isBlocked: false,
  expiresOn: null,
};

it.each([
  ['is queued', 'first', {}],
  ['is ready already', 'second', { state: 'ready' }],
  ['is suspended until tomorrow', 'second', { suspendedUntil: '2027-12-11' }],
  ['is suspended until today', 'first', { suspendedUntil: TODAY }],
  ['has a blocked reader', 'second', { isBlocked: true }],
  ['has a card that ends today', 'first', { expiresOn: TODAY }],
  ['has a card that ended yesterday', 'second', { expiresOn: '2027-12-09' }],
])('when the first hold %s, the %s is served', (_, served, first) => {
  const holds = [
    { ...QUEUED, id: 'first', ...first },
    { ...QUEUED, id: 'second' },
  ];
  expect(nextInLine(holds, TODAY).id).toBe(served);
});

it('serves nobody when every hold is passed over', () => {
  expect(nextInLine([{ ...QUEUED, isBlocked: true }], TODAY)).toBeUndefined();
});

it('finds the hold that a copy waits for, and no other', () => {
  const holds = [QUEUED, { state: 'ready', copyId: 'a' }, { state: 'ready', copyId: 'b' }];
  expect(holdOn('b', holds)).toBe(holds[2]);
  expect(holdOn('c', holds)).toBeUndefined();
});
