import { Injectable } from '@nestjs/common';
import { Settings } from './config/settings.js';
import { Database } from './database/database.js';
import { deleteInBatches } from './database/delete-in-batches.js';
import { fragment, type Fragment } from './database/sql.js';
import { HousekeepingJob, type JobRun } from './jobs/job.js';
import { Composers } from './mail/composers.js';

@Injectable()
export class CoreHousekeeping {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly composers: Composers,
  ) {}

  @HousekeepingJob('core.housekeeping')
  async sweep({ now, signal }: JobRun): Promise<void> {
    const remove = (table: Fragment, condition: Fragment) =>
      deleteInBatches(this.database, signal, table, condition);
    // Counters and retries pace real time, so they go by the system's.
    await remove(fragment`counters`, fragment`expire < extract(epoch FROM now()) * 1000`);
    const oldest = new Date(now.getTime() - this.settings.auditRetention * 1000);
    await remove(fragment`audit_events`, fragment`at < ${oldest}`);
    await remove(fragment`mail_keys`, fragment`expires_at < ${now}`);
    // The module that could compose it is gone. The week allows for instances that still have it.
    const abandoned = fragment`due_at < now() - interval '7 days' AND kind <> ALL(${this.composers.kinds})
        AND (send_at IS NULL OR send_at < ${now}::timestamptz - interval '7 days')`;
    await remove(fragment`queued_mails`, abandoned);
  }
}
