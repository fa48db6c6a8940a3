import { readFileSync } from 'node:fs';
import { query } from './support/client.js';
import { createBook, reader, titlesOf } from './support/people.js';
import { ROOT, startService } from './support/service.js';

let me;
beforeAll(async () => {
  me = await reader(await startService());
  await me.post(
    'books/import',
    `Title\n${Array.from({ length: 1500 }, (_, n) => `It Is The Who And Why ${n}\n`).join('')}`,
  );
  await me.post('books/import', readFileSync(`${ROOT}/samples/books.csv`));
  for (const title of [
    'A Tolkien Reader: The Hobbit Explained',
    'Smaug (The Hobbit, #2)',
    'The Who',
    '?!',
    'Salt & Iron',
    'The Da Vinci Atlas',
    'Harper Lee: A Life',
    "The Sorcerer's Apprentice",
  ])
    await createBook(me, { title });
  await createBook(me, { title: 'The Hobbit', author: 'J.R.R. Tolkien', isbn: '0-261-10221-4' });
});

const search = (q, more = {}) => me.get(`books/findAll${query({ q, ...more })}`);

it.each([
  ['tolkien hobbit', 'The Hobbit'],
  ['hobbit', 'The Hobbit'],
  ['the hob', 'The Hobbit'],
  ['jrr hobbit', 'The Hobbit'],
  ['hobibt tolkein', 'The Hobbit'],
  ['978-0-261-10221-7', 'The Hobbit'],
  ['0261102214', 'The Hobbit'],
  ['978026110', 'The Hobbit'],
  ['MISERABLES', 'Les Misérables'],
  ['etranger', "L'Étranger"],
  ['l’étranger', "L'Étranger"],
  ['sorcerers', "The Sorcerer's Apprentice"],
  ['mockingbrd', 'To Kill a Mockingbird'],
  ['nockingbird', 'To Kill a Mockingbird'],
  ['kill mockinggbird', 'To Kill a Mockingbird'],
  ['prometheus', 'Frankenstein'],
  ['moby dick', 'Moby-Dick'],
  ['it', 'It'],
  ['salt and iron', 'Salt & Iron'],
  ['the hobbit by tolkien', 'The Hobbit'],
  ['davinci atlas', 'The Da Vinci Atlas'],
  ['kill a mocking bird', 'To Kill a Mockingbird'],
  ['teh hobbit', 'The Hobbit'],
  ['harper lee', 'To Kill a Mockingbird'],
  ['the who', 'The Who'],
  ['?!', '?!'],
  ['НАКАЗАНИЕ федор', 'Преступление и наказание'],
  ['приступление', 'Преступление и наказание'],
  ['猫', '吾輩は猫である'],
  ['漱石', '吾輩は猫である'],
])('finds %s first', async (q, title) => {
  expect(titlesOf(await search(q))[0]).toBe(title);
});

it.each(['xylophone', 'hobbit austen', "' | ! & :* \\", '%', '\u0301'])(
  'finds nothing for %s',
  async (q) => {
    expect((await search(q)).body).toMatchObject({ page: [], total_count: 0 });
  },
);

it('combines with filters, and pages without repeats up to 1,000', async () => {
  expect(titlesOf(await search('bronte', { title: 'eyre' }))).toEqual(['Jane Eyre']);
  const pages = [await search('why', { size: 600 }), await search('why', { size: 600, page: 1 })];
  expect(new Set(pages.flatMap(titlesOf)).size).toBe(1000);
  expect(pages[1].body).toMatchObject({ total_count: 1000, next_page: null });
});

it('follows a change of title', async () => {
  const { id } = await createBook(me, { title: 'Quixotic' });
  await me.put(`books/update/${id}`, { title: 'Zeppelins' });
  expect([titlesOf(await search('quixotic')), titlesOf(await search('zepelins'))]).toEqual([
    [],
    ['Zeppelins'],
  ]);
});
