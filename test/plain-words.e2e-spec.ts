import { frontDesk } from './support/front-desk.js';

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
