import { toEdition } from './to-edition.js';

it.each([
  ['2002', '2002'],
  ['2016-05', '2016'],
  ['Jun 04, 2008', '2008'],
  ['190u', null],
  ['[n.d.]', null],
])('finds the year in %s', (date, year) => {
  expect(toEdition({ title: 'A', publish_date: date })).toMatchObject({ year, publishDate: date });
});

it('leaves out what is empty or of another shape', () => {
  const record = {
    title: 'A\0',
    authors: [{ name: '' }, null, { name: 'Ann Lee' }],
    subjects: {},
    number_of_pages: 1e12,
    cover: { large: 'https://covers.test/b/id/-1-L.jpg', small: 'https://covers.test/None-S.jpg' },
  };
  expect(toEdition(record)).toMatchObject({
    title: 'A',
    authors: ['Ann Lee'],
    gender: null,
    pages: null,
    image: null,
  });
});
