import { parse } from 'csv-parse/sync';
import { bodyOf } from '../support/circulation.js';
import { until } from '../support/wait.js';
import { UNCOMPARED_FIELDS } from './changes.js';

const BOUNDARY = 'end-of-the-file';

const upload = (desk, path, text) =>
  desk.post(
    path,
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="export.csv"\r\n\r\n${text}\r\n--${BOUNDARY}--\r\n`,
    { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` },
  );

const comparedOf = (reply) =>
  JSON.parse(JSON.stringify(reply), (field, value) =>
    UNCOMPARED_FIELDS.includes(field) ? undefined : value,
  );

/** Of data that nothing has changed yet. `opened` gives the service, once it runs. */
export function testReplies(release, opened) {
  const { json, csv } = release.read('replies');
  const desk = () => opened().api.bearer(release.known.chief.token);

  it('answers about the policy, copies, readers, loans, holds, fees and imports as the release did', async () => {
    for (const [path, reply] of Object.entries(json))
      expect({ [path]: await bodyOf(desk().get(path)) }).toMatchObject({
        [path]: comparedOf(reply),
      });
  });

  it.each(Object.entries(csv))('keeps the columns of %s, in order', async (path, text) => {
    const released = parse(text);
    const present = parse((await desk().get(path)).text);
    expect(present.map((cells) => cells.slice(0, released[0].length))).toEqual(released);
  });

  it.each(['books', 'copies', 'readers'])('knows every row of an old %s export', async (kind) => {
    const text = csv[`${kind}/export`];
    expect(await bodyOf(upload(desk(), `${kind}/import?dryRun=true`, text))).toMatchObject({
      duplicates: parse(text).length - 1,
      created: 0,
      rejected: 0,
    });
  });
}

/** A day at the desk of make/lending.js, and then a year. The tests build on each other. */
export function testLending({ known }, opened) {
  const { copies, readers, loans, holds, imports, ...lending } = known.lending;
  let api, desk, clock, mail;
  beforeAll(() => {
    ({ api, clock, mail } = opened());
    desk = api.bearer(known.chief.token);
  });
  const read = (path) => bodyOf(desk.get(path));
  const balanceOf = async (card) => (await read(`readers/${readers[card]}`)).balance;
  const takeBack = (barcode) => bodyOf(desk.post('returns', { barcode }));
  const idsOf = ({ page }) => page.map(({ id }) => id).sort();

  it('sends the notice that was queued', async () => {
    const { text } = await mail.take('ben.at.home@example.com', /ready to collect/);
    expect(text).toContain('(WANTED)');
  });

  it('takes the API key, for its permissions alone', async () => {
    const kiosk = api.bearer(lending.apiKey);
    expect((await bodyOf(kiosk.get(`readers/${readers.ANA}`))).card).toBe('ANA');
    expect(await kiosk.post('books/create', { title: 'Refused' })).toFailWith(403, '0400');
  });

  it("opens the captcha's encrypted secret", async () => {
    expect(await api.get('auth/captcha')).toAnswer(200);
  });

  it('shows linked accounts their own loans and no others', async () => {
    const [ana, ben] = [api.bearer(lending.ana.token), api.bearer(lending.ben.token)];
    expect((await bodyOf(ana.get('readers/me'))).email).toBe('ana@example.com');
    expect((await bodyOf(ben.get('readers/me'))).email).toBe('ben.at.home@example.com');
    expect(idsOf(await bodyOf(ana.get('loans')))).toEqual([loans.overdue, loans.renewed].sort());
    expect(await ben.get(`loans/${loans.overdue}`)).toAnswer(404);
  });

  it('answers a repeated renewal and payment as before, and does neither again', async () => {
    for (const { path, body, headers, answer } of lending.repeats)
      expect((await desk.post(path, body, headers)).body).toMatchObject(answer);
    expect((await read(`loans/${loans.renewed}`)).renewals).toBe(1);
    expect(await balanceOf('GUS')).toBe(200);
  });

  it('counts the earlier renewal towards the limit', async () => {
    const renew = () => desk.post(`loans/${loans.renewed}/renew`, {});
    expect((await bodyOf(renew())).renewals).toBe(2);
    expect(await renew()).toFailWith(409, '0501');
  });

  it('fines a late return for the open days, and takes the payment', async () => {
    expect(await takeBack('OVERDUE')).toMatchObject({ loan: { id: loans.overdue }, fee: 6 * 25 });
    const payment = { kind: 'payment', amount: 150 };
    expect(await desk.post(`readers/${readers.ANA}/fees`, payment)).toAnswer(201);
    expect(await balanceOf('ANA')).toBe(0);
  });

  it('lends a waiting copy to its reader alone, and then keeps it for the next', async () => {
    const lendTo = (card) => desk.post('loans', { barcode: 'WANTED', card });
    expect(await lendTo('ELI')).toFailWith(409, '0501');
    expect(await lendTo('BEN')).toAnswer(201);
    expect((await read(`holds/${holds.ready}`)).state).toBe('filled');
    expect((await takeBack('WANTED')).hold).toMatchObject({ id: holds.queued, state: 'ready' });
  });

  it('reverses the charge for a lost copy that turns up, unless its loan was forgotten', async () => {
    expect(await balanceOf('FINN')).toBe(1850);
    for (const barcode of ['LOST', 'GONE'])
      expect((await takeBack(barcode)).copy.state).toBe('available');
    expect([await balanceOf('FINN'), await balanceOf('ELI')]).toEqual([0, 0]);
  });

  it('refuses a blocked reader and a reference copy', async () => {
    expect(await desk.post('loans', { barcode: 'KEPT', card: 'GUS' })).toFailWith(409, '0501');
    expect(await desk.post('loans', { barcode: 'REFERENCE', card: 'ELI' })).toFailWith(409, '0501');
  });

  it("does not give a deleted reader's card out again", async () => {
    const { page } = await read(`readers?q=${lending.madeCard}`);
    expect(await desk.delete(`readers/${page[0].id}`)).toAnswer(204);
    const { card } = await bodyOf(desk.post('readers', { name: 'A Newcomer' }), 201);
    expect(card).not.toBe(lending.madeCard);
  });

  it('undoes an import of each kind', async () => {
    const undo = async (kind) => (await bodyOf(desk.delete(`imports/${imports[kind]}`))).removed;
    expect(await undo('loans')).toMatchObject({ loans: 1 });
    expect((await read(`copies/${copies.FILM.id}`)).state).toBe('available');
    expect(await undo('readers')).toMatchObject({ readers: 2 });
    expect(await undo('copies')).toMatchObject({ copies: 2, books: 1 });
    expect(await undo('books')).toMatchObject({ books: 2 });
  });

  it('expires the hold and forgets settled loans in a year, but not a history that is kept', async () => {
    clock.skipDays(365);
    await until(async () => (await read(`holds/${holds.queued}`)).state === 'expired');
    for (const card of ['BEN', 'FINN'])
      await until(async () => {
        // The job skips what another job has locked, so it may need its next run.
        clock.skipDays(0.001);
        return (await read(`loans?readerId=${readers[card]}`)).page.length === 0;
      });
    expect(idsOf(await read(`loans?readerId=${readers.CLEO}`))).toEqual([loans.kept]);
  });
}
