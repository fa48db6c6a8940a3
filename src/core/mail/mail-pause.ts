import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { fragment, sql } from '../database/sql.js';
import type { SmtpFailure } from './smtp-failure.js';

/** In seconds. Within these bounds, each pause in a row is twice the one before. */
type Bounds = [shortest: number, longest: number];

/** An SQL expression, which is null once a mail has gone through. */
export const PAUSE_END = fragment`(SELECT ends_at FROM mail_pause)`;

function boundsFor({ about }: SmtpFailure, isRetry: boolean): Bounds | undefined {
  if (about === 'recipient') return undefined;
  // Limits on mails are counted by the minute, and each early try costs a login.
  if (about === 'account') return [60, 300];
  // A mail that is refused again is probably at fault itself, and must not hold up the others.
  return about === 'message' && isRetry ? [1, 1] : [1, 60];
}

/** Keeps all instances from the mail server for a while after it has failed. */
@Injectable()
export class MailPause {
  constructor(private readonly database: Database) {}

  async afterFailure(failure: SmtpFailure, isRetry: boolean): Promise<void> {
    const bounds = boundsFor(failure, isRetry);
    if (!bounds) return;
    const [shortest, longest] = bounds;
    const doubled = fragment`least(greatest(mail_pause.seconds * 2, ${shortest}), ${longest})`;
    const begin = sql`
      INSERT INTO mail_pause (seconds, ends_at) VALUES (${shortest}, now() + ${shortest} * interval '1 second')
      ON CONFLICT (id) DO UPDATE SET seconds = ${doubled},
        ends_at = greatest(mail_pause.ends_at, now() + ${doubled} * interval '1 second')`;
    await begin.run(this.database);
  }

  /** A pause that another instance has just begun stays. */
  async afterSuccess(): Promise<void> {
    await sql`DELETE FROM mail_pause WHERE ends_at <= now()`.run(this.database);
  }

  async lift(): Promise<void> {
    await sql`DELETE FROM mail_pause`.run(this.database);
  }
}
