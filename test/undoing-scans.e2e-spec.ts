import { answer, frontDesk, listed, problemOf } from './support/front-desk.js';

const library = frontDesk();
const undoLoan = ({ id }) => library.desk.delete(`loans/${id}`);
const undoReturn = ({ id }) => library.desk.post(`loans/${id}/reopen`);
const stateOf = async (kind, { id }) => (await library.read(`${kind}/${id}`)).state;
const balanceOf = async ({ id }) => (await library.read(`readers/${id}`)).balance;
const enter = ({ id }, kind, amount) =>
  answer(library.desk.post(`readers/${id}/fees`, { kind, amount }), 201);
const scene = async (copy = {}) => [
  await library.addCopy(copy),
  await library.addReader(),
  await library.addReader(),
];

it.each([
  ['available', 'available'],
  ['notForLoan', 'notForLoan'],
  ['repair', 'repair'],
  ['missing', 'available'],
])(
  'undoes the loan of a copy that was %s, which is then %s, and counts no loan',
  async (state, after) => {
    const [copy, ann] = await scene({ state });
    await answer(undoLoan(await library.lend(copy, ann, { override: ['notLendable'] })), 204);
    expect(await stateOf('copies', copy)).toBe(after);
    expect(await listed(library.desk.get(`loans?bookId=${copy.bookId}`))).toEqual([]);
  },
);

it.each([0, 1])(
  'puts a copy back on the hold shelf, whether or not it was lent to the one who waited (%i)',
  async (who) => {
    const [copy, ...readers] = await scene();
    const holds = [await library.queue(copy, readers[0]), await library.queue(copy, readers[1])];
    await library.takeBack(copy);
    await answer(
      undoLoan(await library.lend(copy, readers[who], { override: ['heldForOther'] })),
      204,
    );
    expect([
      await stateOf('copies', copy),
      await stateOf('holds', holds[0]),
      await stateOf('holds', holds[1]),
    ]).toEqual(['onHoldShelf', 'ready', 'queued']);
  },
);

it('gives a loan back to the reader from whom an override took it, without their fine', async () => {
  await library.setPolicy({ rules: [{ finePerDay: 10 }] });
  const [copy, ann, ben] = await scene();
  const first = await library.lend(copy, ann, { dueDate: '2027-02-27' });
  await answer(undoLoan(await library.lend(copy, ben, { override: ['onLoan'] })), 204);
  expect([
    await stateOf('loans', first),
    await stateOf('copies', copy),
    await balanceOf(ann),
  ]).toEqual(['open', 'onLoan', 0]);
});

it('undoes no loan that is over an hour old, renewed or closed', async () => {
  const [copy, ann] = await scene();
  const loan = await library.lend(copy, ann);
  library.goTo('2027-03-01', '11:01');
  await answer(undoLoan(loan), 409);
  library.goTo('2027-03-01', '10:30');
  await answer(library.desk.post(`loans/${loan.id}/renew`));
  await answer(undoLoan(loan), 409);
  await library.takeBack(copy);
  expect((await problemOf(undoLoan(loan), 409)).reason).toBe('notOpen');
});

it('undoes a return with its fine and its hold, and later fines the loan once, up to the same limit', async () => {
  await library.setPolicy({ rules: [{ finePerDay: 10, maxFine: 50 }] });
  const [copy, ann, ben] = await scene();
  const loan = await library.lend(copy, ann, { dueDate: '2027-02-26' });
  const hold = await library.queue(copy, ben);
  expect((await library.takeBack(copy)).fee).toBe(30);
  await answer(undoReturn(loan));

  expect(await answer(undoReturn(loan))).toMatchObject({
    state: 'open',
    returnedAt: null,
    overdue: true,
  });
  expect([
    await stateOf('copies', copy),
    await stateOf('holds', hold),
    await balanceOf(ann),
  ]).toEqual(['onLoan', 'queued', 0]);
  library.goTo('2027-03-20');
  expect((await library.takeBack(copy)).fee).toBe(50);
  expect(await balanceOf(ann)).toBe(50);
});

it.each([
  ['an hour has passed', () => library.goTo('2027-03-01', '11:01')],
  ['the fine was waived', (_, ann) => enter(ann, 'waiver', 30)],
  ['the copy is out again', (copy, _, ben) => library.lend(copy, ben)],
  [
    'the copy was withdrawn',
    ({ id }) => library.desk.patch(`copies/${id}`, { state: 'withdrawn' }),
  ],
])('undoes no return once %s', async (_, happen) => {
  await library.setPolicy({ rules: [{ finePerDay: 10 }] });
  const [copy, ann, ben] = await scene();
  const loan = await library.lend(copy, ann, { dueDate: '2027-02-26' });
  await library.takeBack(copy);
  await happen(copy, ann, ben);
  await answer(undoReturn(loan), 409);
  expect(await stateOf('loans', loan)).toBe('returned');
});

it.each([
  [0, 0],
  [800, 780],
])(
  'says what is owed back for a lost copy of which %i was paid, and leaves it found',
  async (paid, owedBack) => {
    await library.setPolicy({ rules: [{ finePerDay: 10 }] });
    const [copy, ann] = await scene({ price: 800 });
    const loan = await library.lend(copy, ann, { dueDate: '2027-02-27' });
    await answer(library.desk.post(`loans/${loan.id}/lost`));
    if (paid) await enter(ann, 'payment', paid);
    expect(await library.takeBack(copy)).toMatchObject({
      fee: 20,
      found: { reversed: 800, owedBack },
    });
    await answer(undoReturn(loan), 409);
    expect(await library.takeBack(copy)).not.toHaveProperty('found');
  },
);

it('leaves nothing on a forgotten hold that leads to the loan which filled it', async () => {
  const [copy, ann] = await scene();
  const { id } = await library.queue(copy, ann);
  await library.takeBack(copy);
  await library.lend(copy, ann);
  await library.jumpTo('2027-04-05');
  expect(
    await library.api.sql('SELECT reader_id, closed_by, former_copy_id FROM holds WHERE id = $1', [
      id,
    ]),
  ).toEqual([{ reader_id: null, closed_by: null, former_copy_id: null }]);
});
