import {
  bodyOf,
  enrol,
  giveBack,
  lend,
  placeHold,
  startPair,
  stock,
} from './support/circulation.js';
import { admin, reader } from './support/people.js';
import { mailServer } from './support/stand-ins.js';
import { propagation, times, until } from './support/wait.js';

let api, clock, runJobs, desk, smtp;

beforeAll(async () => {
  smtp = await mailServer();
  const pair = await startPair('2031-03-03T10:00Z', { SMTP_URL: smtp.url });
  ({ clock, runJobs } = pair);
  [api] = pair.instances;
  desk = await admin(api);
  const policy = { timeZone: 'Pacific/Auckland', rules: [{ loanDays: 7 }] };
  await bodyOf(desk.put('lending/policy', policy));
  await propagation();
});

/** The mails to this reader that the jobs of both instances bring about at this time. */
async function mailsAt(time, { email }) {
  clock.set(time);
  await runJobs();
  await until(async () => (await api.sql('SELECT FROM queued_mails')).length === 0);
  return times(smtp.matching(email, /./).length, () => smtp.take(email, /./));
}

const subjectsAt = async (time, pupil) =>
  (await mailsAt(time, pupil)).map(({ subject }) => subject);
const [DUE, OVERDUE] = [[expect.stringMatching(/due soon/)], [expect.stringMatching(/overdue/)]];

async function borrower(time, email, count) {
  clock.set(time);
  const [pupil, copies] = [
    await enrol(desk, { email }),
    (await times(count, () => stock(desk))).flat(),
  ];
  const loans = await times(count, (number) => bodyOf(lend(desk, copies[number], pupil), 201));
  return { pupil, copies, loans };
}

it("reminds once, and sends three overdue notices a week apart, by the library's days", async () => {
  const { pupil } = await borrower('2031-03-20T10:00+13:00', 'ann@example.com', 1);
  for (const [time, subjects] of [
    ['2031-03-24T23:58+13:00', []],
    ['2031-03-25T00:01+13:00', DUE],
    ['2031-03-27T23:58+13:00', []],
    ['2031-03-28T00:01+13:00', OVERDUE],
    ['2031-04-03T23:58+13:00', []],
    ['2031-04-04T00:01+13:00', OVERDUE],
    ['2031-04-10T23:58+12:00', []],
    ['2031-04-11T00:01+12:00', OVERDUE],
    ['2031-04-30T12:00+12:00', []],
  ])
    expect([time, await subjectsAt(time, pupil)]).toEqual([time, subjects]);
});

it("after a week with no job, sends one mail for all of a reader's books, and passes a hold on", async () => {
  const { pupil, copies } = await borrower('2031-05-01T00:00Z', 'ben@example.com', 3);
  const [[wanted], first, second] = [
    await stock(desk),
    await enrol(desk),
    await enrol(desk, { email: 'cy@example.com' }),
  ];
  for (const waiting of [first, second]) await bodyOf(placeHold(desk, wanted, waiting), 201);
  await bodyOf(giveBack(desk, wanted));
  expect(await mailsAt('2031-05-05T00:00Z', pupil)).toEqual([]);

  const mails = await mailsAt('2031-05-12T00:00Z', pupil);
  expect(mails.map(({ subject }) => subject)).toEqual(OVERDUE);
  for (const { title } of copies) expect(mails[0].text).toContain(title);
  expect(await mailsAt('2031-05-12T00:05Z', second)).toMatchObject([
    { text: expect.stringContaining('collect by 2031-05-19') },
  ]);
  expect(await mailsAt('2031-05-12T00:10Z', pupil)).toEqual([]);
});

it('says nothing of a loan that was returned or renewed while its mail waited', async () => {
  const some = await borrower('2031-06-01T00:00Z', 'di@example.com', 3);
  const all = await borrower('2031-06-01T00:00Z', 'ed@example.com', 2);
  await api.sql(`ALTER TABLE queued_mails ALTER due_at SET DEFAULT now() + interval '1 hour'`);
  clock.set('2031-06-10T00:00Z');
  await runJobs();
  expect(
    await api.sql(
      `SELECT FROM queued_mails WHERE recipient IN ('di@example.com', 'ed@example.com')`,
    ),
  ).toHaveLength(2);
  for (const { copies, loans } of [some, all]) {
    await bodyOf(giveBack(desk, copies[0]));
    await bodyOf(desk.post(`loans/${loans[1].id}/renew`));
  }
  await api.sql(`ALTER TABLE queued_mails ALTER due_at SET DEFAULT now();
    CREATE TEMP TABLE waiting AS SELECT * FROM queued_mails; DELETE FROM queued_mails;
    UPDATE waiting SET due_at = now(); INSERT INTO queued_mails SELECT * FROM waiting`);

  const [{ text }, ...more] = await mailsAt('2031-06-10T00:05Z', some.pupil);
  expect(more).toEqual([]);
  expect(some.copies.map(({ title }) => text.includes(title))).toEqual([false, false, true]);
  expect(smtp.matching(all.pupil.email, /./)).toEqual([]);
});

it('sends nothing on the day that loans are imported, and tells of an overdue one a week later', async () => {
  clock.set('2031-09-10T10:00+12:00');
  const [late, soon] = [
    await enrol(desk, { email: 'late@example.com' }),
    await enrol(desk, { email: 'soon@example.com' }),
  ];
  const [one, two] = (await times(2, () => stock(desk))).flat();
  const file = `Barcode,Card,Due\n${one.barcode},${late.card},2031-08-01\n${two.barcode},${soon.card},2031-09-11`;
  expect(await bodyOf(desk.post('loans/import', file))).toMatchObject({ created: 2 });
  expect(await subjectsAt('2031-09-10T10:01+12:00', soon)).toEqual([]);
  expect(await subjectsAt('2031-09-12T10:00+12:00', soon)).toEqual(OVERDUE);
  expect(await subjectsAt('2031-09-16T10:00+12:00', late)).toEqual([]);
  expect(await subjectsAt('2031-09-17T10:00+12:00', late)).toEqual(OVERDUE);
});

describe('a reader who was told that a hold is ready', () => {
  let nth = 0;
  async function readyHold() {
    const time = `2031-10-${10 + nth++}T00:00Z`;
    clock.set(time);
    const account = await reader(api);
    const [[copy], pupil] = [
      await stock(desk),
      await enrol(desk, { userId: account.id, email: `w${nth}@example.com` }),
    ];
    const hold = await bodyOf(placeHold(desk, copy, pupil), 201);
    await bodyOf(giveBack(desk, copy));
    expect(await subjectsAt(time, pupil)).toEqual(['Your hold is ready to collect']);
    return { account, copy, pupil, hold, time };
  }
  const importLoan = ({ barcode }, { card }) =>
    desk.post('loans/import', `Barcode,Card,Due\n${barcode},${card},2032-06-01`);
  const FAR_OFF = { dueDate: '2032-06-01', override: ['heldForOther'] };

  it.each([
    [
      'goes to repair',
      /keep your place/,
      ({ copy }) => desk.patch(`copies/${copy.id}`, { state: 'repair' }),
    ],
    [
      'is scanned as damaged',
      /keep your place/,
      ({ copy }) => giveBack(desk, copy, { state: 'repair' }),
    ],
    ['is deleted', /keep your place/, ({ copy }) => desk.delete(`copies/${copy.id}`)],
    [
      'is lent to another',
      /keep your place/,
      async ({ copy }) => lend(desk, copy, await enrol(desk), FAR_OFF),
    ],
    [
      'is lent by an import',
      /keep your place/,
      async ({ copy }) => importLoan(copy, await enrol(desk)),
    ],
    [
      'is no longer held by the desk',
      /has cancelled/,
      ({ hold }) => desk.delete(`holds/${hold.id}`),
    ],
  ])('is told when its copy %s', async (_, why, act) => {
    const story = await readyHold();
    await act(story);
    const mails = await mailsAt(story.time, story.pupil);
    expect(mails).toMatchObject([
      { subject: 'Your hold is no longer ready', text: expect.stringMatching(why) },
    ]);
    expect(mails[0].text).toContain(story.copy.title);
  });

  it.each([
    ['cancels it', ({ account, hold }) => bodyOf(account.delete(`holds/${hold.id}`), 204)],
    ['collects it', ({ copy, pupil }) => bodyOf(lend(desk, copy, pupil, FAR_OFF), 201)],
    ['has it by an import', ({ copy, pupil }) => bodyOf(importLoan(copy, pupil))],
  ])('gets no mail if that reader %s', async (_, act) => {
    const story = await readyHold();
    await act(story);
    expect(await mailsAt(story.time, story.pupil)).toEqual([]);
  });

  it('is told when it expires', async () => {
    const { pupil } = await readyHold();
    expect(await mailsAt('2031-10-30T00:00Z', pupil)).toMatchObject([
      { text: expect.stringContaining('not collected in time') },
    ]);
  });
});

it('keeps a ready hold, and sends no overdue notice, through a closure that was entered later', async () => {
  const { pupil, copies } = await borrower('2031-11-03T10:00+13:00', 'shut@example.com', 1);
  await bodyOf(lend(desk, (await stock(desk))[0], pupil, { dueDate: '2031-11-25' }), 201);
  const [wanted] = await stock(desk);
  const { id } = await bodyOf(placeHold(desk, wanted, await enrol(desk)), 201);
  await bodyOf(giveBack(desk, wanted));
  const policy = await bodyOf(desk.get('lending/policy'));
  await bodyOf(
    desk.put('lending/policy', {
      ...policy,
      closedDates: [{ from: '2031-11-05', to: '2031-12-04' }],
    }),
  );
  await propagation();

  for (const [day, subjects] of [
    ['11-11', []],
    ['11-18', []],
    ['11-24', DUE],
    ['12-04', []],
  ])
    expect([day, await subjectsAt(`2031-${day}T10:00+13:00`, pupil)]).toEqual([day, subjects]);
  expect(await mailsAt('2031-12-05T10:00+13:00', pupil)).toMatchObject([
    { subject: OVERDUE[0], text: expect.stringContaining(copies[0].title) },
  ]);
  expect(await bodyOf(desk.get(`holds/${id}`))).toMatchObject({
    state: 'ready',
    pickupBy: '2031-12-05',
  });
  await mailsAt('2031-12-06T10:00+13:00', pupil);
  expect((await bodyOf(desk.get(`holds/${id}`))).state).toBe('expired');
});

it('sends the notices of a loan by its new date, and none by the old', async () => {
  const { pupil, loans } = await borrower('2032-01-01T10:00+13:00', 'moved@example.com', 1);
  await bodyOf(desk.put('lending/policy', { timeZone: 'Pacific/Auckland' }));
  expect(await subjectsAt('2032-01-12T10:00+13:00', pupil)).toEqual(OVERDUE);
  await bodyOf(desk.patch(`loans/${loans[0].id}`, { dueDate: '2032-01-30' }));
  expect(await subjectsAt('2032-01-20T10:00+13:00', pupil)).toEqual([]);
  expect(await subjectsAt('2032-01-28T10:00+13:00', pupil)).toEqual(DUE);
});

it('lets a queued hold lapse after holdDays, and tells its reader once', async () => {
  clock.set('2032-02-01T10:00Z');
  await bodyOf(desk.put('lending/policy', { holdDays: 10 }));
  await propagation();
  const [pupil, [copy]] = [await enrol(desk, { email: 'lapsed@example.com' }), await stock(desk)];
  const { id } = await bodyOf(placeHold(desk, copy, pupil), 201);
  expect(await subjectsAt('2032-02-11T23:00Z', pupil)).toEqual([]);
  expect(await mailsAt('2032-02-12T01:00Z', pupil)).toMatchObject([
    { subject: 'Your hold has lapsed', text: expect.stringContaining(copy.title) },
  ]);
  expect((await bodyOf(desk.get(`holds/${id}`))).state).toBe('expired');
});
