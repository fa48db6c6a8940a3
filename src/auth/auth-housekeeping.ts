import { Injectable } from '@nestjs/common';
import { Database } from '../core/database/database.js';
import { deleteInBatches } from '../core/database/delete-in-batches.js';
import { fragment, raw } from '../core/database/sql.js';
import { HousekeepingJob, type JobRun } from '../core/jobs/job.js';

@Injectable()
export class AuthHousekeeping {
  constructor(private readonly database: Database) {}

  @HousekeepingJob('auth.housekeeping')
  async sweep({ now, signal }: JobRun): Promise<void> {
    // Expired by both clocks, so that a test's clock, moved ahead and back again, loses nothing.
    const expired = fragment`expires_at < least(${now}, now())`;
    for (const table of ['sessions', 'mailed_tokens', 'signing_keys'] as const)
      await deleteInBatches(this.database, signal, raw(table), expired);
  }
}
