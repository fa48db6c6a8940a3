import { Injectable } from '@nestjs/common';
import { Database } from '../../core/database/database.js';
import { deleteInBatches } from '../../core/database/delete-in-batches.js';
import { fragment, sql } from '../../core/database/sql.js';
import { Job, type JobRun } from '../../core/jobs/job.js';
import { type Action, Desk } from '../desk/desk.js';
import { HoldsService } from '../holds/holds.service.js';
import { addDays, type Day, DAY_MS } from '../policy/days.js';
import { PolicyService } from '../policy/policy.service.js';
import { CHANGES_KEPT_MS } from '../records/reader-change.entity.js';
import { HISTORY_TABLES } from './forget.js';
import { forgetClosedBefore, releaseKept } from './history.js';
import { queueNotices } from './notices.js';

// Each job does all that is due by now, so it catches up after downtime by itself.
export const Regularly = (name: string): MethodDecorator =>
  Job({ name, everySeconds: 30, atStart: true });

@Injectable()
export class LendingJobs {
  constructor(
    private readonly database: Database,
    private readonly desk: Desk,
    private readonly policy: PolicyService,
    private readonly holds: HoldsService,
  ) {}

  @Regularly('lending.expire-holds')
  async expireHolds({ signal }: JobRun): Promise<void> {
    const { policy, calendar, today } = await this.policy.moment();
    const days = await sql<{ day: Day }>`
      SELECT DISTINCT pickup_by AS day /* not null */
      FROM holds WHERE state = 'ready'`.rows(this.database);
    const due = days.map(({ day }) => day).filter((day) => day < today || !calendar.isOpen(day));
    const holds = await sql<{ id: string; bookId: string }>`
      SELECT id, book_id AS "bookId" FROM holds WHERE state = 'ready' AND pickup_by = ANY(${due})
      ORDER BY pickup_by, id`.rows(this.database);
    for (const { id, bookId } of holds)
      if (!signal.aborted) await this.holds.reviewPickup(id, bookId);

    if (policy.holdDays === null) return;
    const old = await sql<{ id: string; bookId: string }>`
      SELECT id, book_id AS "bookId" FROM holds
      WHERE state = 'queued' AND placed_at < ${calendar.startOf(addDays(today, -policy.holdDays))}`.rows(
      this.database,
    );
    for (const { id, bookId } of old) if (!signal.aborted) await this.holds.lapse(id, bookId);
  }

  @Regularly('lending.notices')
  notify({ signal }: JobRun): Promise<void> {
    return this.whileMore(signal, queueNotices);
  }

  @Regularly('lending.forget')
  async forget({ now, signal }: JobRun): Promise<void> {
    await this.whileMore(signal, ({ tx }) => releaseKept(tx));
    for (const table of HISTORY_TABLES) {
      await this.whileMore(signal, (action) =>
        forgetClosedBefore(
          action,
          table,
          new Date(now.getTime() - action.policy.historyDays * DAY_MS),
        ),
      );
    }
    const expired = fragment`expires_at <= ${now}`;
    await deleteInBatches(this.database, signal, fragment`idempotency_records`, expired);
    const old = fragment`at <= ${new Date(now.getTime() - CHANGES_KEPT_MS)}`;
    await deleteInBatches(this.database, signal, fragment`reader_changes`, old);
  }

  private async whileMore(
    signal: AbortSignal,
    batch: (action: Action) => Promise<boolean>,
  ): Promise<void> {
    let isMore = true;
    while (isMore && !signal.aborted) isMore = await this.desk.act(batch);
  }
}
