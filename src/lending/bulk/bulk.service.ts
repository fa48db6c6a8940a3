import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, audit } from '../../core/audit/audit.js';
import { fragment, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { setCopyState } from '../circulation/copy-state.js';
import { requeueHoldOn } from '../circulation/hold-shelf.js';
import { liveHoldsOf } from '../circulation/queue.js';
import { IN_THE_BUILDING, IS_OUT } from '../copies/copies.service.js';
import { type Action, Desk } from '../desk/desk.js';
import { lockAll, lockBooksOf } from '../desk/locks.js';
import { CopyEntity } from '../records/copy.entity.js';
import { groupKeyOf } from '../records/reader-keys.js';
import { ReaderEntity } from '../records/reader.entity.js';
import type { ChangeCopies, ChangedRecords, ChangeReaders, LeftOutRecord } from './bulk.dto.js';

type Found = Omit<LeftOutRecord, 'reason'> & { reason: LeftOutRecord['reason'] | null };

/** Parts the records that were asked for into those to change and those to leave out. */
function sortOut(
  asked: string[],
  found: Found[],
  changes: object,
): { ids: string[]; report: ChangedRecords } {
  if (Object.keys(changes).length === 0) throw fail.invalid`Give something to change`;
  const known = new Set(found.map(({ id }) => id));
  const ids = found.flatMap(({ id, reason }) => (reason ? [] : id));
  const leftOut = [
    ...found.flatMap(({ id, label, reason }) => (reason ? { id, label, reason } : [])),
    ...asked.flatMap((id) =>
      known.has(id.toLowerCase()) ? [] : { id, label: null, reason: 'deleted' as const },
    ),
  ];
  return { ids, report: { changed: ids.length, leftOut } };
}

async function requeueHoldsOn(action: Action, copyIds: string[]): Promise<void> {
  const waiting = await sql<{ id: string; bookId: string }>`
    SELECT id, book_id AS "bookId" FROM copies WHERE id = ANY(${copyIds}) AND state = 'onHoldShelf'`.rows(
    action.tx,
  );
  for (const { id, bookId } of waiting)
    await requeueHoldOn(action, id, await liveHoldsOf(action, bookId));
}

/** Makes one change to many readers or copies. */
@Injectable()
export class BulkService {
  constructor(private readonly desk: Desk) {}

  changeReaders(
    { readerIds, dryRun, ...changes }: ChangeReaders,
    actor: Actor,
  ): Promise<ChangedRecords> {
    const { group } = changes;
    return this.desk.act(async ({ tx }) => {
      await lockAll(tx, 'readers', fragment`SELECT unnest(${readerIds}::uuid[])`);
      const found = await sql<Found>`
        SELECT id, name AS label, CASE WHEN ${Boolean(group)} AND left_at IS NOT NULL THEN 'hasLeft' END AS reason
        FROM readers WHERE id = ANY(${readerIds}) ORDER BY id`.rows(tx);
      const { ids, report } = sortOut(readerIds, found, changes);
      if (dryRun || ids.length === 0) return report;
      const keys = group === undefined ? {} : { groupKey: group && groupKeyOf(group) };
      await tx.update(ReaderEntity, { id: Any(ids) }, { ...changes, ...keys, isEdited: true });
      await audit(tx, 'readers.changed', actor, undefined, {
        count: ids.length,
        fields: Object.keys(changes),
      });
      return report;
    });
  }

  /** A lost copy comes back by a return alone, which tells the desk what is owed back. */
  changeCopies(
    { copyIds, dryRun, ...changes }: ChangeCopies,
    actor: Actor,
  ): Promise<ChangedRecords> {
    const { state, ...details } = changes;
    const isFound = state !== undefined && IN_THE_BUILDING.includes(state);
    return this.desk.act(async (action) => {
      const { tx } = action;
      await lockBooksOf(tx, fragment`SELECT book_id FROM copies WHERE id = ANY(${copyIds})`);
      const found = await sql<Found>`
        SELECT id, barcode AS label,
          CASE WHEN ${state !== undefined} AND state = 'onLoan' THEN 'onLoan' WHEN ${isFound} AND ${IS_OUT} THEN 'lost' END AS reason
        FROM copies WHERE id = ANY(${copyIds}) ORDER BY id`.rows(tx);
      const { ids, report } = sortOut(copyIds, found, changes);
      if (dryRun || ids.length === 0) return report;
      if (state) {
        await requeueHoldsOn(action, ids);
        await setCopyState(tx, fragment`SELECT unnest(${ids}::uuid[])`, state);
      }
      await tx.update(CopyEntity, { id: Any(ids) }, { ...details, isEdited: true });
      await audit(tx, 'copies.changed', actor, undefined, {
        count: ids.length,
        fields: Object.keys(changes),
        state,
      });
      return report;
    });
  }
}
