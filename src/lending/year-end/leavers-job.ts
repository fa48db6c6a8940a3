import { Injectable } from '@nestjs/common';
import { Database } from '../../core/database/database.js';
import { deleteInBatches } from '../../core/database/delete-in-batches.js';
import { fragment, sql } from '../../core/database/sql.js';
import type { JobRun } from '../../core/jobs/job.js';
import { Desk } from '../desk/desk.js';
import { eraseReader, lockForRemoval } from '../readers/erase-reader.js';
import { IS_OUTSTANDING } from '../records/reader-fields.js';
import { Regularly } from '../scheduled/lending-jobs.js';
import { finalUpTo } from './year-end.entity.js';

@Injectable()
export class LeaversJob {
  constructor(
    private readonly database: Database,
    private readonly desk: Desk,
  ) {}

  @Regularly('lending.delete-leavers')
  async deleteLeavers({ now, signal }: JobRun): Promise<void> {
    const due = fragment`SELECT id FROM readers WHERE left_at <= ${finalUpTo(now)} AND NOT ${IS_OUTSTANDING}`;
    for (const { id } of await sql<{ id: string }>`${due}`.rows(this.database)) {
      if (signal.aborted) return;
      await this.desk.act(async (action) => {
        const login = await lockForRemoval(action, id);
        // They may have been taken back, or charged, meanwhile.
        if (await sql`${due} AND id = ${id}`.run(action.tx))
          await eraseReader(action, id, login, {});
      });
    }
    const final = fragment`year_end_id IN (SELECT id FROM year_ends WHERE at <= ${finalUpTo(now)})`;
    await deleteInBatches(this.database, signal, fragment`class_moves`, final);
  }
}
