import type { EntityManager } from 'typeorm';
import { countOf, fragment, type Fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { Action } from '../desk/desk.js';
import { DAY_MS } from '../policy/days.js';
import { readmit } from './leavers.js';
import { lockLeavers } from './lock-leavers.js';
import type { UndoneYearEnd } from './year-end.dto.js';
import { YearEndEntity } from './year-end.entity.js';

/** Readers whose class has been changed since stay where they are, and a later undoing tries them again. */
async function moveBack(tx: EntityManager, id: string): Promise<number> {
  return sql`
    WITH undone AS (
      DELETE FROM class_moves USING readers
      WHERE class_moves.year_end_id = ${id} AND readers.id = reader_id AND coalesce(group_name, former_group) = to_group
      RETURNING reader_id, from_group, from_key)
    UPDATE readers SET group_name = CASE WHEN left_at IS NULL THEN from_group END, group_key = CASE WHEN left_at IS NULL THEN from_key END,
      former_group = CASE WHEN left_at IS NOT NULL THEN from_group END
    FROM undone WHERE id = reader_id`.run(tx);
}

/** It can be repeated. The `others` are locked too. */
export async function undoYearEnd(
  action: Action,
  { id, at, undoneAt }: YearEndEntity,
  others: Fragment,
): Promise<UndoneYearEnd> {
  const { tx, policy, now } = action;
  const moves = fragment`class_moves WHERE year_end_id = ${id}`;
  const leavers = fragment`SELECT id FROM readers WHERE left_at IS NOT NULL AND year_end_id = ${id}`;
  const readerIds = await lockLeavers(
    tx,
    leavers,
    fragment`SELECT reader_id FROM ${moves} UNION ${others}`,
  );
  await readmit(action, readerIds);
  const moved = await moveBack(tx, id);
  if (!undoneAt) await tx.update(YearEndEntity, id, { undoneAt: now });

  const stayed = await countOf(tx, moves);
  const mayBeForgotten =
    readerIds.length > 0 && now.getTime() - at.getTime() >= policy.historyDays * DAY_MS;
  const warnings = [
    stayed > 0 &&
      msg`The class of ${stayed} of the readers has been changed since, and stays as it is`,
    mayBeForgotten &&
      msg`Any holds that the leavers had are forgotten by now, and do not come back`,
  ].flatMap((warning) => warning || []);
  return { moved, left: readerIds.length, warnings: warnings.length > 0 ? warnings : undefined };
}
