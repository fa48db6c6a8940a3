import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, MoreThan } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, toPage } from '../../core/http/page.js';
import { dayPhrase, msg, type Phrase } from '../../core/languages/phrase.js';
import { LONG_WORK } from '../../imports/imports-lock.js';
import { type Action, Desk } from '../desk/desk.js';
import { letLeave, outstandingAmong, readmit, warningsOfAccounts } from './leavers.js';
import { lockLeavers } from './lock-leavers.js';
import { type Plan, planOf, warningsOfPlan } from './plan.js';
import { undoYearEnd } from './undo-year-end.js';
import type { EndYear, UndoneYearEnd, YearEndRecord, YearEndResult } from './year-end.dto.js';
import { finalUpTo, UNDO_DAYS, undoEndsAt, YearEndEntity } from './year-end.entity.js';

const NOBODY = fragment`SELECT NULL::uuid`;
const CHANGES_ACCOUNTS = { waitForCaches: true };

/** One statement moves all classes, so that none moves twice. */
const moveClasses = (tx: EntityManager, { moves }: Plan, id: string): Promise<number> =>
  sql`
    WITH moved AS (
      UPDATE readers SET group_name = "to", group_key = "toKey"
      FROM readers before JOIN json_to_recordset(${JSON.stringify(moves)}) moves ("fromKey" text, "to" text, "toKey" text) ON before.group_key = "fromKey"
      WHERE readers.id = before.id RETURNING readers.id, before.group_name, before.group_key, "to")
    INSERT INTO class_moves (year_end_id, reader_id, from_group, from_key, to_group) SELECT ${id}, * FROM moved`.run(
    tx,
  );

async function warningsOf(
  { tx, now, calendar }: Action,
  plan: Plan,
  leaverIds: string[],
): Promise<Phrase[] | undefined> {
  const keys = [
    ...plan.moves.flatMap(({ fromKey, toKey }) => [fromKey, toKey]),
    ...plan.leaving.map(({ fromKey }) => fromKey),
  ];
  const present = await sql<{ key: string }>`
    SELECT DISTINCT group_key AS key /* not null */ FROM readers WHERE group_key = ANY(${keys})`.rows(
    tx,
  );
  const leavers = new Set(leaverIds);
  const gone = plan.readerIds.filter((id) => !leavers.has(id)).length;
  const earlier = await tx.findOneBy(YearEndEntity, {
    at: MoreThan(finalUpTo(now)),
    moved: MoreThan(0),
    undoneAt: IsNull(),
  });
  const warnings = [
    ...(earlier && plan.moves.length > 0
      ? [msg`Classes were moved on ${dayPhrase(calendar.dayOf(earlier.at))} already`]
      : []),
    ...warningsOfPlan(plan, new Set(present.map(({ key }) => key))),
    ...(gone > 0 ? [msg`${gone} of the readers had left already, or are deleted`] : []),
    ...(await warningsOfAccounts(tx, leaverIds)),
  ];
  return warnings.length > 0 ? warnings : undefined;
}

@Injectable()
export class YearEndService {
  constructor(
    private readonly database: Database,
    private readonly desk: Desk,
  ) {}

  end(request: EndYear, actor: Actor): Promise<YearEndResult> {
    const plan = planOf(request);
    const keysIn = (classes: { fromKey: string }[]): string[] =>
      classes.map(({ fromKey }) => fromKey);
    const leavers = fragment`SELECT id FROM readers WHERE left_at IS NULL AND (group_key = ANY(${keysIn(plan.leaving)}) OR id = ANY(${plan.readerIds}))`;
    const movers = fragment`readers WHERE group_key = ANY(${keysIn(plan.moves)})`;
    return this.desk.act(async (action) => {
      const { tx, now } = action;
      await LONG_WORK.run(tx);
      const leaverIds = await lockLeavers(tx, leavers, fragment`SELECT id FROM ${movers}`);
      const report = {
        id: null,
        moved: await countOf(tx, fragment`${movers} AND id <> ALL(${leaverIds})`),
        left: leaverIds.length,
        outstanding: await outstandingAmong(tx, leaverIds),
        warnings: await warningsOf(action, plan, leaverIds),
      };
      if (request.dryRun || report.moved + report.left === 0) return report;

      const id = uuid();
      await letLeave(action, leaverIds, id);
      const moved = await moveClasses(tx, plan, id);
      await tx.insert(YearEndEntity, { id, at: now, moved, leavers: report.left });
      await audit(tx, 'year.ended', actor, id, { moved, left: report.left });
      return { ...report, id, moved };
    }, CHANGES_ACCOUNTS);
  }

  async list(query: PageQuery): Promise<Page<YearEndRecord>> {
    const [records, total] = await this.database.manager.findAndCount(YearEndEntity, {
      where: { at: MoreThan(finalUpTo((await this.desk.policy.moment()).now)) },
      order: { at: 'DESC', id: 'DESC' },
      skip: offsetOf(query),
      take: query.size,
    });
    const shown = records.map(({ id, at, moved, leavers, undoneAt }) => ({
      id,
      at,
      moved,
      left: leavers,
      finalAt: undoEndsAt(at),
      undoneAt,
    }));
    return toPage(shown, total, query);
  }

  undo(id: string, actor: Actor): Promise<UndoneYearEnd> {
    return this.desk.act(async (action) => {
      const { tx, now } = action;
      const record = await tx.findOneBy(YearEndEntity, { id });
      if (!record) throw fail.notFound`There is no such year's end`;
      if (undoEndsAt(record.at) <= now)
        throw fail.conflict`A year's end can be undone for ${UNDO_DAYS} days, and those are over`;
      await LONG_WORK.run(tx);
      const report = await undoYearEnd(action, record, NOBODY);
      const { moved, left } = report;
      if (moved + left > 0) await audit(tx, 'year.end_undone', actor, id, { moved, left });
      return report;
    }, CHANGES_ACCOUNTS);
  }

  /** Does nothing to a reader who has not left. */
  readmit(readerId: string, actor: Actor): Promise<void> {
    return this.desk.act(async (action) => {
      const ids = await lockLeavers(
        action.tx,
        fragment`SELECT id FROM readers WHERE id = ${readerId} AND left_at IS NOT NULL`,
        NOBODY,
      );
      if (ids.length === 0) return;
      await readmit(action, ids);
      await audit(action.tx, 'reader.readmitted', actor, readerId);
    }, CHANGES_ACCOUNTS);
  }
}
