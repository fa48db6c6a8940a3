import fc from 'fast-check';
import { debtsIn, reversibleOf } from './ledger.js';

/** "lost 500, reversal -500 of 0" is two entries, of which the second takes back the first. */
const entriesOf = (text) =>
  text.split(', ').map((part, at) => {
    const [kind, amount, , reverses = null] = part.split(' ');
    return { id: String(at), loanId: String(at), kind, amount: Number(amount), reverses };
  });

it.each([
  ['overdue 30, lost 500, payment -100', '30/0 500/430'],
  ['lost 500, lost 500, reversal -500 of 1', '500/500 0/0'],
  ['lost 500, payment -500, refund 500', '500/500'],
  ['lost 500, charge 500, waiver -500', '500/500 0/0'],
  ['charge 200, lost 500, waiver -200', '0/0 500/500'],
  ['lost 500, overdue 20, waiver -500', '0/0 20/20'],
  ['charge 100, lost 500, charge 50, waiver -170', '0/0 480/480 0/0'],
  ['lost 500, payment -200, waiver -300', '200/0'],
  ['lost 500, charge 100, payment -100, waiver -500', '0/0 100/0'],
  ['lost 500, payment -500, overdue 20, reversal -500 of 0', '0/0 20/0'],
  ['lost 500, waiver -500, reversal -500 of 0, charge 600', '-500/0 600/100'],
])('after %s, the debts are, net and owed, %s', (entries, debts) => {
  expect(
    debtsIn(entriesOf(entries))
      .map(({ net, owed }) => `${net}/${owed}`)
      .join(' '),
  ).toBe(debts);
});

/** Gives the balance. */
function bringBack(entries, loanId) {
  const net = reversibleOf(debtsIn(entries).find(({ id }) => id === loanId));
  if (net > 0)
    entries.push({ id: String(entries.length), kind: 'reversal', amount: -net, reverses: loanId });
  return entries.reduce((sum, { amount }) => sum + amount, 0);
}

it.each([
  ['lost 500, lost 500, waiver -500', [1, 0], [0, 0]],
  ['lost 500, lost 500, waiver -500', [0, 1], [0, 0]],
  ['charge 500, lost 500, waiver -500', [1], [0]],
  ['lost 100, lost 200, waiver -50', [1, 0], [50, 0]],
  ['charge 700, lost 500, waiver -500', [1], [700]],
])('after %s, the copies %j coming back leave the balances %j', (text, loans, balances) => {
  const entries = entriesOf(text);
  expect(loans.map((loan) => bringBack(entries, String(loan)))).toEqual(balances);
});

it('credits no more than was paid, and nothing stays owed for a copy that is back, in any order of entries', () => {
  const kinds = ['lost', 'lost', 'charge', 'payment', 'refund', 'waiver', 'waiver', 'found'];
  const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.integer({ min: 1, max: 6 })), {
    maxLength: 25,
    size: 'max',
  });
  const play = (list) => {
    const [entries, out, back] = [[], [], []];
    let [balance, paid] = [0, 0];
    for (const [kind, size] of list) {
      const id = String(entries.length);
      const amount = Math.min(
        size,
        { payment: balance, waiver: balance, refund: paid }[kind] ?? size,
      );
      if (kind === 'found' && out.length > 0) {
        back.push(...out.splice(size % out.length, 1));
        balance = bringBack(entries, back.at(-1));
      } else if (kind !== 'found' && amount > 0) {
        const signed = ['payment', 'waiver'].includes(kind) ? -amount : amount;
        entries.push({
          id,
          loanId: kind === 'lost' ? id : null,
          kind,
          amount: signed,
          reverses: null,
        });
        balance += signed;
        if (['payment', 'refund'].includes(kind)) paid -= signed;
        if (kind === 'lost') out.push(id);
      }
      if (
        -balance > paid ||
        debtsIn(entries).some((debt) => back.includes(debt.id) && debt.net !== 0)
      )
        return false;
    }
    return true;
  };
  fc.assert(fc.property(steps, play), { seed: 1, numRuns: 2000 });
});
