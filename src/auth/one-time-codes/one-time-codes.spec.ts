import { Secret } from 'otpauth';
import { newRecoveryCodes, newTotp, stepOf } from './one-time-codes.js';

const SECRET = Secret.fromLatin1('12345678901234567890').base32;

// RFC 6238, appendix B, SHA-1. Its codes have eight digits, of which ours are the last six.
it.each([
  [59, '94287082'],
  [1_111_111_109, '07081804'],
  [1_111_111_111, '14050471'],
  [1_234_567_890, '89005924'],
  [2_000_000_000, '69279037'],
  [20_000_000_000, '65353130'],
])("accepts the RFC's test value at %d", (seconds, code) => {
  expect(stepOf(SECRET, code.slice(2), seconds * 1000)).toBe(Math.floor(seconds / 30));
});

it('allows one step either way, and no more', () => {
  const accepted = [-60, -30, 0, 30, 60].map(
    (drift) => stepOf(SECRET, '005924', (1_234_567_890 + drift) * 1000) !== undefined,
  );
  expect(accepted).toEqual([false, true, true, true, false]);
});

it('makes ten different recovery codes of 120 bits', () => {
  const { codes } = newRecoveryCodes();
  expect(new Set(codes).size).toBe(10);
  for (const code of codes) expect(code.replaceAll('-', '')).toMatch(/^[A-Z2-7]{24}$/);
});

it('makes a new seed of 160 bits for each enrolment', () => {
  const [one, two] = [1, 2].map(() => newTotp('library', 'ann').secret.hex);
  expect([one.length, one === two]).toEqual([40, false]);
});
