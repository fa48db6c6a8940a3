import fc from 'fast-check';
import { guard, unguard } from './write-csv.js';

it('starts no cell as a formula, and is undone exactly', () => {
  const cells = fc.string({ unit: fc.constantFrom(..."'=+-@\t01a"), maxLength: 5 });
  fc.assert(
    fc.property(cells, (text) => {
      expect(guard(text)).not.toMatch(/^[=+\-@\t]/);
      expect(unguard(guard(text))).toBe(text);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("leaves a title's own apostrophe alone", () => {
  expect([guard("'Salem's Lot"), unguard("'Salem's Lot")]).toEqual(Array(2).fill("'Salem's Lot"));
});
