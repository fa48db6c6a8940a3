import { inReadingOrder, recoverPages, recoverYear } from './recover-values.js';

it.each([
  ['2008.0', '2008'],
  ['2,008', '2008'],
  ['-500.0', '-500'],
  ['c. 700 BC', '-700'],
  ['14/09/2008', '2008'],
  ['20080914', '2008'],
  ['0100-12-31T19:00:00-05:00', null],
  ['9/14/08', undefined],
  ['２００８年', '2008'],
  ['39705', '2008'],
  ['39705.5', '2008'],
  ['19999', undefined],
  ['99999', undefined],
  ['200809', '2008'],
  ['民國97年', '2008'],
])('reads the year in %s', (text, year) => expect(recoverYear(text, '', 2026)).toBe(year));

it.each([
  ['374.0', 374],
  ['1,463', 1463],
  ['xxiv; 1463 p.', 1463],
  ['0', null],
  ['-3', undefined],
  ['３７４', 374],
  ['32 p. ; 38 cm', 32],
  ['175–225', undefined],
  ['pp. 21 - 28', undefined],
  ['12.5', undefined],
  ['99999999999', undefined],
])('reads the pages in %s', (text, pages) => expect(recoverPages(text)).toBe(pages));

it('turns sorted names round', () => {
  expect(inReadingOrder('Lee, Ann & Ek, Bo, Jr. & Homer')).toBe('Ann Lee, Bo Ek Jr., Homer');
});
