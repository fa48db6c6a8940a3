import { headerRule } from '../../formats/tables/header-rule.js';
import { Dictionary } from '../../formats/tables/vocabulary.js';
import { BOOK_VOCABULARY } from './headings.js';

const dictionary = new Dictionary(BOOK_VOCABULARY);
const lists = Object.entries(BOOK_VOCABULARY.fields).map(([field, { headings: list }]) => [
  field,
  list.replace(/\s+/g, ' '),
]);

it.each([
  ['author_text', 'author'],
  ['Nom auteur complet', 'author'],
  ['Name of the Author', 'author'],
  ['Autor(in)', 'author'],
  ['Author 1', 'author'],
  ['著者名', 'author'],
  ['저자명', 'author'],
  ['ФИО автора', 'author'],
  ["Prénom de l'auteur", 'firstName'],
  ['Uploaded Image URL', 'image'],
  ['Кол-во_стр.', 'pages'],
  ['Year of Publication', 'year'],
  ['datePublished', 'year'],
  ['ＩＳＢＮ', 'isbn'],
  ['书名 Title', 'title'],
  ['dc.title', 'title'],
  ['Название книги', 'title'],
  ['Series title', 'series'],
])('takes %s for the %s', (heading, field) =>
  expect(dictionary.meaningOf(heading)?.field).toBe(field),
);

it.each([
  'Author URL',
  'Author ID',
  'Author number',
  'Secondary Author',
  'Borrower name',
  'Date added',
  'Date Read',
  'Copies',
  'Book Id',
  'Publication Title',
  'Publication place',
  'Number of Volumes',
  'Year group',
  '出版地',
  '借阅者姓名',
])('leaves %s unread', (heading) => expect(dictionary.meaningOf(heading)).toBeUndefined());

it.each(lists)('takes every listed heading of %s for that field', (field, list) => {
  const others = list.split(', ').filter((one) => dictionary.meaningOf(one)?.field !== field);
  expect(others).toEqual([]);
});

it('can be joined with more fields, which win a heading that both have', () => {
  const fields = { ...BOOK_VOCABULARY.fields, type: { headings: 'category' } };
  const header = headerRule({ ...BOOK_VOCABULARY, fields }).recognise(['Title', 'Category']);
  expect(header.described).toEqual({ title: 'Title', type: 'Category' });
});
