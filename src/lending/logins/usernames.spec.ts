import { slipPassword, WORDS } from './slip-password.js';
import { claimUsername, usernameFor } from './usernames.js';

it.each([
  ['Ann Lee', 'P1', 'ann.lee'],
  ['Lee, Ann', 'P1', 'ann.lee'],
  ["Siobhán O'Brien", 'P1', 'siobhan.obrien'],
  ['María de los Ángeles Núñez', 'P1', 'maria.nunez'],
  ['Søren Straße', 'P1', 'soren.strasse'],
  ['Mrs Hill', 'P1', 'hill'],
  ['Jo', 'P-0042', 'p0042'],
  ['王小明', 'P0042', 'p0042'],
  ['Иван Петров', '7', 'reader7'],
  ['?', '卡', 'reader'],
  [`${'x'.repeat(100)} ${'y'.repeat(100)}`, 'P1', `${'x'.repeat(12)}.${'y'.repeat(12)}`],
])('calls %s with the card %s %s', (name, card, username) => {
  expect(usernameFor({ name, card })).toBe(username);
});

it('numbers a username that is taken', () => {
  const taken = new Set(['ann.lee', 'ann.lee3', 'p1']);
  expect(['ann.lee', 'ann.lee', 'p1', 'ben'].map((name) => claimUsername(name, taken))).toEqual([
    'ann.lee2',
    'ann.lee4',
    'p1.2',
    'ben',
  ]);
});

it('makes passwords of small letters and digits, from over 32 bits', () => {
  expect(Math.log2(new Set(WORDS).size ** 3 * 8 ** 3)).toBeGreaterThan(32);
  const passwords = Array.from({ length: 500 }, slipPassword);
  expect(passwords.filter((one) => !/^([a-z]{3,7}-){3}[2-9]{3}$/.test(one))).toEqual([]);
  expect(new Set(passwords).size).toBeGreaterThan(498);
});
