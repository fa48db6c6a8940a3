import { answer, frontDesk, listed, problemOf, reasonsOf } from './support/front-desk.js';
import { admin, logIn } from './support/people.js';
import { inTurn } from './support/wait.js';

const library = frontDesk();
const end = (body, query = '') => library.desk.post(`readers/year-end${query}`, body);
const undo = ({ id }) => library.desk.delete(`readers/year-end/${id}`);
const current = ({ id }) => library.read(`readers/${id}`);
const groupsOf = (...readers) =>
  Promise.all(readers.map(async (one) => (await current(one)).group));
const exists = async ({ id }) => (await library.desk.get(`readers/${id}`)).status === 200;
const holdStates = (holds) =>
  Promise.all(holds.map(async ({ id }) => (await library.read(`holds/${id}`)).state));

async function loginOf({ id }) {
  const [{ username, password }] = (
    await answer(library.desk.post('readers/logins', { readerIds: [id] }), 201)
  ).logins;
  return logIn(library.api, { username, password });
}
const tryLogin = async ({ username, password }) =>
  (await library.api.post('auth/login', { username, password })).status;

it('moves all classes at once, after a preview that changes nothing, and puts them back', async () => {
  const readers = await inTurn(3, (n) => library.addReader({ group: `${4 + n}A` }));
  const body = { moves: { '4a': '5A', '5A': '6A' }, leaving: ['6A'] };
  const counts = { moved: 2, left: 1, outstanding: [] };
  expect(await answer(end({ ...body, dryRun: true }))).toEqual({ id: null, ...counts });
  expect(await answer(end(body, '?dryRun=true'))).toEqual({ id: null, ...counts });
  const done = await answer(end(body));
  expect(done).toEqual({ id: expect.any(String), ...counts });
  expect(await groupsOf(...readers)).toEqual(['5A', '6A', null]);
  expect(await listed(library.desk.get('readers?group=6a'))).toEqual([readers[1].id]);
  expect(await listed(library.desk.get('readers?group=6a&left=true'))).toEqual([readers[2].id]);
  expect(await current(readers[2])).toMatchObject({
    formerGroup: '6A',
    leftAt: expect.any(String),
  });
  expect((await library.read('readers/year-end')).page[0]).toMatchObject({
    id: done.id,
    moved: 2,
    left: 1,
    undoneAt: null,
  });

  expect(await answer(undo(done))).toEqual({ moved: 2, left: 1 });
  expect(await answer(undo(done))).toEqual({ moved: 0, left: 0 });
  expect(await Promise.all(readers.map(current))).toEqual(readers);
  expect(await listed(library.desk.get('readers?group=6a'))).toEqual([readers[2].id]);
  expect(
    await library.api.sql('SELECT action FROM audit_events WHERE target_id = $1 ORDER BY id', [
      done.id,
    ]),
  ).toEqual([{ action: 'year.ended' }, { action: 'year.end_undone' }]);
});

it('lets a leaver neither borrow, renew, queue nor log in, until that is undone', async () => {
  const [ann, out, other] = [
    await library.addReader({ group: 'B6' }),
    await library.addCopy(),
    await library.addCopy(),
  ];
  const [login, loan] = [await loginOf(ann), await library.lend(out, ann)];
  const done = await answer(end({ leaving: ['B6'] }));
  const override = ['readerLeft'];
  for (const [path, body] of [['loans', other], [`loans/${loan.id}/renew`], ['holds', other]])
    expect(
      await reasonsOf(
        library.desk.post(path, { ...body, dueDate: null, card: ann.card, override }),
      ),
    ).toEqual(override);
  expect([(await login.get('readers/me')).status, await tryLogin(login)]).toEqual([401, 403]);
  await answer(library.desk.patch(`readers/${ann.id}`, { group: 'B7' }), 409);
  await answer(undo(done));
  expect([(await login.get('readers/me')).status, await tryLogin(login)]).toEqual([401, 201]);
});

it('makes no login for a leaver', async () => {
  const { id } = await library.addReader();
  await answer(end({ readerIds: [id] }));
  expect(await answer(library.desk.post('readers/logins', { readerIds: [id] }), 201)).toMatchObject(
    { logins: [], leftOut: [{ reason: 'hasLeft' }] },
  );
});

it('leaves alone, and names, an account that the desk did not make or that has another role', async () => {
  const chief = await admin(library.api);
  const [own, helper, barred] = [
    await library.addPupil({ group: 'C6' }),
    await library.addReader({ group: 'C6' }),
    await library.addReader({ group: 'C6' }),
  ];
  const [helperLogin, barredLogin] = [await loginOf(helper), await loginOf(barred)];
  await answer(
    chief.patch(`admin/users/${(await current(helper)).userId}`, { roles: ['ROLE_LIBRARIAN'] }),
  );
  await answer(chief.patch(`admin/users/${(await current(barred)).userId}`, { enabled: false }));
  const done = await answer(end({ leaving: ['C6'] }));
  expect(done.warnings).toEqual([
    expect.stringMatching(new RegExp(`2 of the leavers.*${own.account.username}`)),
  ]);
  expect([await tryLogin(own.account), await tryLogin(helperLogin)]).toEqual([201, 201]);
  await answer(undo(done));
  expect(await tryLogin(barredLogin)).toBe(403);
});

it("passes a leaver's waiting copy to someone who stays, and gives holds their places back", async () => {
  const [ann, ben, cat] = [
    await library.addReader({ group: 'D6' }),
    await library.addReader({ group: 'D6' }),
    await library.addReader(),
  ];
  const [wanted, quiet] = [await library.addCopy(), await library.addCopy()];
  const holds = [
    ...(await inTurn(3, (n) => library.queue(wanted, [ann, ben, cat][n]))),
    await library.queue(quiet, ann),
  ];
  for (const copy of [wanted, quiet]) await library.takeBack(copy);
  const done = await answer(end({ leaving: ['D6'] }));
  expect(await holdStates(holds)).toEqual(['cancelled', 'cancelled', 'ready', 'cancelled']);
  await answer(undo(done));
  expect(await holdStates(holds)).toEqual(['queued', 'queued', 'ready', 'ready']);
  expect((await library.read(`holds/${holds[1].id}`)).position).toBe(2);
  expect((await library.read(`copies/${quiet.id}`)).state).toBe('onHoldShelf');
});

it('deletes leavers with their logins after thirty days, and the outstanding ones once they are clear', async () => {
  await library.setPolicy({ historyDays: 90 });
  const [clear, borrower, debtor, back] = await inTurn(4, (n) =>
    library.addReader({ name: `Pupil ${n}`, group: 'E6' }),
  );
  const mover = await library.addReader({ group: 'E5' });
  const [login, loan] = [
    await loginOf(clear),
    await library.lend(await library.addCopy(), borrower),
  ];
  await library.desk.post(`readers/${debtor.id}/fees`, { kind: 'charge', amount: 70 });
  const done = await answer(end({ moves: { E5: 'E6' }, leaving: ['E6'] }));
  expect(done.outstanding).toMatchObject([
    { readerId: borrower.id, name: 'Pupil 1', loans: 1, balance: 0 },
    { readerId: debtor.id, name: 'Pupil 2', loans: 0, balance: 70 },
  ]);
  expect(await listed(library.desk.get('readers?left=true&outstanding=true&q=pupil'))).toEqual([
    borrower.id,
    debtor.id,
  ]);
  expect(await answer(library.desk.post(`readers/${back.id}/readmit`))).toEqual(back);

  const whoIsLeft = () => Promise.all([clear, borrower, debtor, back, mover].map(exists));
  await library.jumpTo('2027-03-30');
  expect(await whoIsLeft()).toEqual([true, true, true, true, true]);
  await library.jumpTo('2027-04-01');
  expect(await whoIsLeft()).toEqual([false, true, true, true, true]);
  expect(await tryLogin(login)).toBe(401);
  expect(
    await library.api.sql('SELECT FROM class_moves WHERE year_end_id = $1', [done.id]),
  ).toEqual([]);
  await answer(undo(done), 409);
  await library.takeBack(loan);
  await library.jumpTo('2027-04-02');
  expect(await whoIsLeft()).toEqual([false, false, true, true, true]);
});

it('keeps a class that was changed by hand, and says so', async () => {
  const [ann, ben, cat] = await inTurn(3, () => library.addReader({ group: 'F4' }));
  const done = await answer(end({ moves: { F4: 'F5' } }));
  expect((await answer(end({ moves: { F5: 'F6' }, dryRun: true }))).warnings).toContain(
    'Classes were moved on 2027-03-01 already',
  );
  await library.desk.patch(`readers/${ann.id}`, { group: 'G5' });
  await answer(end({ readerIds: [cat.id] }));
  expect(await answer(undo(done))).toEqual({
    moved: 2,
    left: 0,
    warnings: [expect.stringContaining('class of 1 of the readers')],
  });
  await library.desk.post(`readers/${cat.id}/readmit`);
  expect(await groupsOf(ann, ben, cat)).toEqual(['G5', 'F4', 'F4']);
});

it('tells of a class that is empty or joins another, and refuses one that is named twice', async () => {
  library.goTo('2027-06-01');
  await inTurn(2, (n) => library.addReader({ group: `H${n}` }));
  expect((await answer(end({ moves: { H0: 'H1', Nope: 'H2' }, dryRun: true }))).warnings).toEqual([
    'No reader is in the class Nope',
    expect.stringContaining('H0 joins those who are in H1'),
  ]);
  expect((await answer(end({ leaving: ['Nope'] }))).id).toBeNull();
  expect((await problemOf(end({ moves: { H0: 'H1' }, leaving: ['h0'] }), 400)).message).toContain(
    'twice',
  );
  for (const body of [
    {},
    { moves: ['H0'] },
    { moves: { H0: '' } },
    { moves: { H0: 6 } },
    { moves: { '\0': 'H1' } },
  ])
    await answer(end(body), 400);
});

describe('an import of readers with complete', () => {
  const send = (lines, query = 'complete=true') =>
    answer(library.desk.post(`readers/import?${query}`, lines.join('\n')));
  const haveLeft = (readers) =>
    Promise.all(readers.map(async (one) => 'leftAt' in (await current(one))));
  const school = (category) =>
    inTurn(3, (n) =>
      library.addReader({
        name: `${category} ${'ABC'[n]}`,
        card: `${category}${n}`,
        category,
        group: 'X5',
      }),
    );

  it('lets those leave who are not in the file, within its categories, until it is undone', async () => {
    const readers = [
      ...(await school('junior')),
      await library.addReader({ category: 'staff' }),
      await library.addReader(),
    ];
    await library.lend(await library.addCopy(), readers[2]);
    const file = ['Card,Name,Class,Category', 'junior0,junior A,X6,Junior', 'new1,New Child,X1,'];
    expect(await send(file, 'dryRun=true')).not.toHaveProperty('left');
    expect(await send(file, 'dryRun=true&complete=true')).toMatchObject({
      left: 2,
      leavers: [{ name: 'junior B' }, { name: 'junior C' }],
      outstanding: [{ loans: 1 }],
    });
    expect(await haveLeft(readers)).not.toContain(true);
    const { importId } = await send(file);
    expect(await haveLeft(readers)).toEqual([false, true, true, false, false]);
    expect((await answer(library.desk.delete(`imports/${importId}`))).restored).toEqual({
      readers: 3,
    });
    expect(await groupsOf(...readers.slice(0, 3))).toEqual(['X5', 'X5', 'X5']);
  });

  it('counts a rejected row, and a row with no card, as listing its reader', async () => {
    const readers = await school('senior');
    expect(
      await send(['Card,Name,Expires,Category', '1.2E+10,senior A,,senior', ',senior B,,senior']),
    ).toMatchObject({ rejected: 1, left: 1 });
    expect(await haveLeft(readers)).toEqual([false, false, true]);
  });

  it.each([
    ['a card that nobody has, and no name', ['Card,Name', 'infant0,', 'infnat1,']],
    ['neither card nor name', ['Card,Name,Class', 'infant0,,X6', ',,X6']],
    ['nothing', ['Card,Name']],
  ])('lets nobody leave if a row has %s', async (_, file) => {
    await library.desk.post(
      'readers/import',
      'Card,Name,Category\ninfant0,Zed,infant\ninfant1,Yan,infant',
    );
    expect(await send(file)).toMatchObject({ left: 0 });
  });

  it.each([
    ['a rejected row', 'teach0,Newt Young,1A'],
    ['a namesake with no card', ',teach A,1A'],
  ])('reaches no other category by way of %s', async (_, row) => {
    await library.desk.post(
      'readers/import',
      'Card,Name,Category,Note\nteach0,teach A,teach,Keys\nteach1,teach B,teach,\nkid0,Kid A,kid,\nkid1,Kid B,kid,',
    );
    expect(
      (await send(['Card,Name,Class', 'kid0,Kid A,2A', row], 'complete=true&dryRun=true')).leavers,
    ).toMatchObject([{ card: 'kid1' }]);
  });

  it('lets nobody leave whose name comes with another card, and asks about that', async () => {
    await library.addReader({ card: '00501', name: 'Ann Bell', category: 'zeros', group: '4A' });
    expect(await send(['Card,Name,Class,Category', '501,Ann Bell,5A,zeros'])).toMatchObject({
      left: 0,
      problems: [{ question: { text: expect.stringContaining('leading zeros') } }],
    });
  });

  it('says that a name with no card is that of a leaver', async () => {
    await answer(end({ readerIds: [(await library.addReader({ name: 'Di Stay' })).id] }));
    expect(JSON.stringify((await send(['Name', 'Di Stay'], 'dryRun=true')).problems)).toContain(
      'has left. This row makes a new one',
    );
  });

  it('takes back a leaver whose card is in a later file, and says so', async () => {
    const ann = await library.addReader({ name: 'Ann Back', group: 'Y5' });
    const login = await loginOf(ann);
    await answer(end({ leaving: ['Y5'] }));
    const { problems } = await send(['Card,Class', `${ann.card},Y6`], '');
    expect(problems).toMatchObject([{ message: '"Ann Back" had left, and is taken back' }]);
    expect([await groupsOf(ann), await haveLeft([ann]), await tryLogin(login)]).toEqual([
      ['Y6'],
      [false],
      201,
    ]);
  });
});
