import { randomUUID } from 'node:crypto';
import { answer, frontDesk, listed } from './support/front-desk.js';
import { inTurn } from './support/wait.js';

const library = frontDesk();
const idsOf = (records) => records.map(({ id }) => id);
const change = (kind, body) => answer(library.desk.post(`${kind}/change`, body));

it('changes many readers, but gives no leaver a class, and names whom it left out', async () => {
  const [ann, ben, gone] = await inTurn(3, (n) =>
    library.addReader({ name: `Pupil ${n}`, group: '4A', category: 'pupil', blocked: 'Ask' }),
  );
  await library.desk.post('readers/year-end', { readerIds: [gone.id] });
  const unknown = randomUUID();
  const body = { readerIds: [...idsOf([ann, ben, gone]), unknown], group: '5É', blocked: null };
  const report = {
    changed: 2,
    leftOut: [
      { id: gone.id, label: 'Pupil 2', reason: 'hasLeft' },
      { id: unknown, label: null, reason: 'deleted' },
    ],
  };
  expect(await change('readers', { ...body, dryRun: true })).toEqual(report);
  expect(await library.read(`readers/${ann.id}`)).toEqual(ann);
  expect(await change('readers', body)).toEqual(report);
  expect((await library.read('readers?group=5e')).page).toMatchObject(
    [ann, ben].map(({ id }) => ({ id, group: '5É', category: 'pupil', blocked: null })),
  );
  await answer(library.desk.post('readers/change', { readerIds: [ann.id] }), 400);
});

it('withdraws many copies, but none that is on loan, and queues again the hold that one waited for', async () => {
  const [shelved, out, waiting] = await inTurn(3, () => library.addCopy({ location: 'Hall' }));
  await library.lend(out, await library.addReader());
  const hold = await library.queue(waiting, await library.addReader());
  await library.takeBack(waiting);
  const copyIds = idsOf([shelved, out, waiting]);
  await change('copies', { copyIds, state: 'withdrawn', dryRun: true });
  expect(await listed(library.desk.get('copies?state=withdrawn'))).toEqual([]);
  expect(await change('copies', { copyIds, state: 'withdrawn' })).toEqual({
    changed: 2,
    leftOut: [{ id: out.id, label: out.barcode, reason: 'onLoan' }],
  });
  expect(await listed(library.desk.get('copies?state=withdrawn&location=hall'))).toEqual(
    idsOf([shelved, waiting]),
  );
  expect((await library.read(`holds/${hold.id}`)).state).toBe('queued');
  expect(await change('copies', { copyIds, location: 'Store' })).toEqual({
    changed: 3,
    leftOut: [],
  });
  expect(
    await library.api.sql(`SELECT FROM audit_events WHERE action = 'copies.changed'`),
  ).toHaveLength(2);
});

it('puts no lost copy back on the shelf, since its reader may be owed money', async () => {
  const copy = await library.addCopy({ price: 500 });
  await library.desk.post(`loans/${(await library.lend(copy, await library.addReader())).id}/lost`);
  expect(await change('copies', { copyIds: [copy.id], state: 'available' })).toMatchObject({
    changed: 0,
    leftOut: [{ reason: 'lost' }],
  });
  expect(await change('copies', { copyIds: [copy.id], state: 'withdrawn' })).toMatchObject({
    changed: 1,
  });
});
