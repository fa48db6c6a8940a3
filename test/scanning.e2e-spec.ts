import { frontDesk, listed } from './support/front-desk.js';
import { createBook } from './support/people.js';

const library = frontDesk();
const scan = (code, keys = '') => library.read(`scan?${new URLSearchParams({ code, keys })}`);

it('finds a copy or a card through what a scanner and a keyboard did to it, and says so', async () => {
  await library.addCopy({ barcode: 'T 12345' });
  await library.addReader({ card: '20071' });
  expect(await scan('T0012345')).toMatchObject({ copy: { barcode: 'T 12345' }, readAs: 'T 12345' });
  expect(await scan('Qéààè&B')).toMatchObject({ reader: { card: '20071' }, readAs: '20071' });
  expect(await scan('的', '20071')).toMatchObject({ reader: { card: '20071' } });
});

it('takes an exact match first, even of another kind', async () => {
  await library.addCopy({ barcode: '555' });
  await library.addReader({ card: 'A555B' });
  const found = await scan('A555B');
  expect(found).toMatchObject({ copy: null, reader: { card: 'A555B' } });
  expect(found).not.toHaveProperty('readAs');
});

it('tells an ISBN, known or not, from a new sticker', async () => {
  const { id } = await createBook(library.desk, { isbn: '0261102214' });
  expect(await scan('978026110221751299')).toMatchObject({
    copy: null,
    book: { id },
    readAs: '9780261102217',
  });
  expect(await scan('0141439580')).toEqual({
    reader: null,
    copy: null,
    book: null,
    isbn: '9780141439587',
  });
  expect(await scan('Nàçç')).toEqual({ reader: null, copy: null, book: null, readAs: 'N099' });
  expect(await scan('N099', 'N)((')).toEqual({ reader: null, copy: null, book: null });
});

describe('finding a reader by name', () => {
  beforeAll(async () => {
    for (const name of [
      'Siobhán O’Brien',
      "Aidan O'Brien",
      'Mia Smith-Jones',
      'J.J. Nash',
      'Joan Nash',
      '王小明',
    ])
      await library.addReader({ name });
  });

  it.each([
    ['obrien', ["Aidan O'Brien", 'Siobhán O’Brien']],
    ["o'brien siobhan", ['Siobhán O’Brien']],
    ['O Brien, Aidan', ["Aidan O'Brien"]],
    ['smith jones', ['Mia Smith-Jones']],
    ['jones-smith', ['Mia Smith-Jones']],
    ['jj nash', ['J.J. Nash']],
    ['小明', ['王小明']],
    ['ann', []],
    ["'", []],
    ['%', []],
  ])('%s finds %j', async (q, names) => {
    expect(
      await listed(library.desk.get(`readers?byName=true&q=${encodeURIComponent(q)}`), 'name'),
    ).toEqual(names);
  });
});
