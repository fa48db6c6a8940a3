import { Injectable } from '@nestjs/common';
import { Clock } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';

const LONGEST_PAUSE_MS = 60_000;

/** Counts requests as use of a login, for clients that have their tokens renewed and never refresh. */
@Injectable()
export class SessionActivity {
  // Keyed by the cached login, so that an entry goes when that does.
  private readonly noted = new WeakMap<object, { at: number; isActive: Promise<boolean> }>();

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** Resolves to false for a login that is idle already, which stays so. Most calls need no query. */
  note(session: { id: string }): Promise<boolean> {
    const at = this.clock.now();
    const idleMs = this.settings.logins.idleTtl * 1000;
    const last = this.noted.get(session);
    if (last && Math.abs(at - last.at) < Math.min(idleMs / 10, LONGEST_PAUSE_MS))
      return last.isActive;
    const isActive = sql`
      UPDATE sessions SET last_used_at = greatest(last_used_at, ${new Date(at)})
      WHERE id = ${session.id} AND last_used_at > ${new Date(at - idleMs)}`
      .run(this.database)
      .then((count) => count > 0);
    this.noted.set(session, { at, isActive });
    // The caller gets the failure, and the next request tries again.
    isActive.catch(() => this.noted.delete(session));
    return isActive;
  }
}
