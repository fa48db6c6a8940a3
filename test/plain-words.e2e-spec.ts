import { findLanguage, TAGS } from '../src/core/languages/languages.js';
import { stateNamed } from '../src/lending/imports/copy-states.js';
import { STATE_NAMES } from '../src/lending/imports/plain-words.js';
import { answer, frontDesk } from './support/front-desk.js';
import { createBook, librarian } from './support/people.js';
import { startService } from './support/service.js';

const library = frontDesk();

async function messages(path, body, headers) {
  const reply = await fetch(`${library.api.origin}/api/v1/${path}`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${library.desk.token}`,
      'content-type': 'application/json',
      ...headers,
    },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  const { errors, problems } = await reply.json();
  return (errors ?? problems).map(({ message }) => message).join('\n');
}

it.each([
  [{}, 'until 2027-03-22;'],
  [{ 'plain-words': 'en-US' }, 'until Mon, Mar 22, 2027;'],
  [{ 'plain-words': 'not a locale' }, 'until Mon, Mar 22, 2027;'],
  [{ 'user-lang': 'es' }, 'hasta el 22 de marzo de 2027;'],
  [{ 'user-lang': 'es', 'plain-words': 'es' }, 'hasta el lun, 22 mar 2027;'],
])('with the headers %j, a refusal says "%s"', async (headers, words) => {
  const copy = await library.addCopy();
  await library.lend(copy, await library.addReader());
  const { card } = await library.addReader();
  expect(await messages('loans', { barcode: copy.barcode, card }, headers)).toContain(words);
});

it.each([
  ['copies', 'Title,Sticker\nKim,K1001\nEmma,K1002\nDune,K1003', /columns=/],
  ['books', 'Title\nKim', /columns=/],
  ['books', 'Title\n', /curl/],
  ['readers', 'Name,Expires\nAnn,03/04/2030', /dateOrder/],
  ['readers', 'Name,Expires\nAnn,never ever', /expiresOn/],
  ['copies', `Title,Call number\nKim,${'9'.repeat(101)}`, /callNumber/],
])(
  'tells a program, but no person, of the options and fields of an import of %s',
  async (kind, file, syntax) => {
    const path = `${kind}/import?dryRun=true&askColumns=true`;
    expect(await messages(path, file, {})).toMatch(syntax);
    expect(await messages(path, file, { 'plain-words': 'en' })).toMatch(/^[^=]+$/);
    expect(await messages(path, file, { 'plain-words': 'en' })).not.toMatch(syntax);
  },
);

it('writes money as the pages do', async () => {
  const { id } = await library.addReader();
  const refusal = (headers) =>
    messages(`readers/${id}/fees`, { kind: 'payment', amount: 1 }, headers);
  expect([await refusal({}), await refusal({ 'plain-words': 'en-GB' })]).toEqual([
    'Only $0.00 is owed by A Pupil',
    'Only US$0.00 is owed by A Pupil',
  ]);
});

describe('an export for a person', () => {
  const exported = async (desk, path, headers = {}) => (await desk.with(headers).get(path)).text;
  const asked = (tag) => ({ 'plain-words': tag, 'user-lang': tag });

  async function stock(location) {
    for (const state of ['available', 'notForLoan', 'repair', 'missing', 'withdrawn']) {
      const details = { volume: '2', edition: '3rd' };
      const fields = {
        subtitle: 'Or not',
        gender: 'Tales',
        publisher: 'Owl',
        year: '2001',
        pages: 12,
      };
      const book = await createBook(library.desk, {
        ...fields,
        title: `${state} ${location}`,
        details,
      });
      await library.addCopy({
        bookId: book.id,
        location,
        state,
        callNumber: 'F OWL',
        type: 'Big',
        price: 899,
        note: 'Torn',
      });
    }
    return `copies/export?location=${location}`;
  }

  async function enrol(group) {
    const fields = {
      category: 'Pupil',
      email: 'ann@example.org',
      expiresOn: '2031-04-03',
      note: 'Shy',
    };
    await library.addReader({
      ...fields,
      group,
      blocked: 'Owes a book',
      keepHistory: true,
      language: 'zh-TW',
    });
    await library.addReader({ group, blocked: 'Yes', language: 'es' });
    return `readers/export?group=${group}`;
  }

  it('has no field name and no code', async () => {
    const [copies, readers] = [await stock('Words'), await enrol('Words')];
    expect(await exported(library.desk, copies, asked('en'))).toMatch(
      /^\ufeffBarcode,Title,Subtitle,Author,Genre,Publisher,Year,Pages,ISBN,Volume,Edition,Shelf mark,Location,Type,Price,Note,State\r\n.*,Not for loan\r\n/s,
    );
    expect(await exported(library.desk, readers, asked('es'))).toMatch(
      /^\ufeffCarné,Nombre,Clase,.*,Sí,Shy,.*,No,,Español\r\n$/s,
    );
    expect(await exported(library.desk, copies)).toMatch(
      /^\ufeffbarcode,.*,gender,.*,notForLoan\r\n/s,
    );
  });

  it.each(TAGS)('in %s is imported whole by another library', async (tag) => {
    const other = await librarian(await startService());
    for (const path of [await stock(tag), await enrol(tag)]) {
      const file = await exported(library.desk, path, asked(tag));
      const report = await answer(other.post(path.replace(/export.*/, 'import'), file));
      expect(report.problems).toEqual([]);
      expect(await exported(other, path)).toBe(await exported(library.desk, path));
    }
  });

  it.each([
    ['F OWL', 'F CAT'],
    ['Big', 'Small'],
    ['8.99', '9.50'],
    ['Torn', 'Mended'],
    [',Edited', ',Attic'],
    ['In repair', 'Withdrawn'],
  ])('says that an import changes no copy, when %s has become %s', async (old, edited) => {
    const path = await stock(`Edited${edited.replace(/\W/g, '')}`);
    const file = await exported(library.desk, path, asked('en'));
    const problems = async (text) =>
      (await answer(library.desk.post('copies/import', text))).problems.map(
        ({ message }) => message,
      );
    expect(await problems(file)).toEqual([]);
    expect(await problems(file.replace(old, edited))).toEqual([
      expect.stringMatching(/other details for 1 of the copies .* changes no copy/),
    ]);
    expect(await exported(library.desk, path, asked('en'))).toBe(file);
  });

  it.each(TAGS)('in %s names the states of lending so that the import knows them', async (tag) => {
    const language = findLanguage(tag);
    expect(
      ['onLoan', 'onHoldShelf', 'lost'].map((state) => stateNamed(STATE_NAMES[state].in(language))),
    ).toEqual(['onLoan', 'available', 'missing']);
  });
});
