import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { fromDatabaseError } from '../database/database-errors.js';
import { Database } from '../database/database.js';
import { fragment, type Fragment, sql, type Statement } from '../database/sql.js';
import { readLibrary } from '../library/library-record.js';
import { Log } from '../logging/log.js';
import { Composers, type QueuedMail } from './composers.js';
import { MailPause, PAUSE_END } from './mail-pause.js';
import { MailTransport, type Message } from './mail-transport.js';
import { QueuedMailEntity } from './queued-mail.entity.js';
import { readSmtpFailure } from './smtp-failure.js';

type Leased = QueuedMail & { composeFailures: number; isStale: boolean };

const POLL_MS = 30_000;
const COMPOSE_LIMIT_MS = 5000;
const LONGEST_RETRY_SECONDS = 300;
const MAX_ATTEMPTS = 300;
const MAX_COMPOSE_FAILURES = 10;

// Other kinds are left to the instances that have their module.
const sendable = (kinds: string[], now: Date): Fragment =>
  fragment`kind = ANY(${kinds}) AND (send_at IS NULL OR send_at <= ${now})`;

function leaseNext(kinds: string[], now: Date): Statement<Leased> {
  const firstWhere = (condition: Fragment): Fragment => fragment`(
    SELECT id FROM queued_mails WHERE ${condition} AND ${sendable(kinds, now)} AND due_at <= now()
    ORDER BY attempts, due_at LIMIT 1 FOR UPDATE SKIP LOCKED)`;
  return sql`
    UPDATE queued_mails SET attempts = attempts + 1, due_at = now() + interval '60 seconds',
      first_tried_at = coalesce(first_tried_at, now())
    WHERE coalesce(${PAUSE_END} <= now(), true)
      AND id = coalesce(${firstWhere(fragment`urgent`)}, ${firstWhere(fragment`NOT urgent`)})
    RETURNING id, kind, recipient, user_id AS "userId", payload, attempts - 1 AS attempts /* not null */,
      compose_failures AS "composeFailures", first_tried_at < now() - interval '7 days' AS "isStale" /* not null */`;
}

/** Works through the queue: urgent mails first, and within each group those that were tried least. */
@Injectable()
export class MailSender implements BeforeApplicationShutdown {
  private alarm = new AbortController();
  private working = Promise.resolve();
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly transport: MailTransport,
    private readonly pause: MailPause,
    private readonly composers: Composers,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    if (!this.transport.isAvailable) return;
    // The settings may have been mended since the pause began.
    await this.pause.lift();
    this.database.changes.subscribe('queued_mails', () => this.alarm.abort());
    this.working = this.work();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    this.alarm.abort();
    // A mail that is cut off here is sent again when its lease runs out.
    await Promise.race([this.working, sleep(3000, undefined, { ref: false })]);
    this.transport.close();
  }

  private async work(): Promise<void> {
    while (!this.stopping) {
      const { signal } = (this.alarm = new AbortController());
      const now = new Date(this.clock.now());
      try {
        const mail = await leaseNext(this.composers.kinds, now).first(this.database);
        await (mail ? this.deliver(mail) : this.waitForNext(now, signal));
      } catch (error) {
        this.log.write.warn({ err: error }, 'The mail queue could not be worked');
        await this.wait(POLL_MS, signal);
      }
    }
  }

  private async deliver(mail: Leased): Promise<void> {
    let message: Message | undefined;
    let name: string | null;
    try {
      ({ name } = await readLibrary(this.database.manager));
      message = await this.compose(mail);
    } catch (error) {
      // An outage is not this mail's fault.
      const isOutage = fromDatabaseError(error)?.failure === 'unavailable';
      const composeFailures = mail.composeFailures + (isOutage ? 0 : 1);
      const isHopeless = composeFailures >= MAX_COMPOSE_FAILURES;
      return this.retry({ ...mail, composeFailures }, isHopeless, { err: error });
    }
    try {
      if (message) await this.transport.send(message, name);
    } catch (error) {
      const failure = readSmtpFailure(error);
      await this.pause.afterFailure(failure, mail.attempts > 0);
      const { isRecipientRefused, advice, codes } = failure;
      return this.retry(mail, isRecipientRefused, { ...codes, advice });
    }
    await this.database.manager.delete(QueuedMailEntity, mail.id);
    if (message) await this.pause.afterSuccess();
  }

  private compose(mail: Leased): Promise<Message | undefined> {
    const tooSlow = async (): Promise<never> => {
      await sleep(COMPOSE_LIMIT_MS, undefined, { ref: false });
      throw new Error(`Composing it took over ${COMPOSE_LIMIT_MS} ms`);
    };
    return this.database.transaction((tx) =>
      Promise.race([this.composers.compose(tx, mail), tooSlow()]),
    );
  }

  private async retry(mail: Leased, isHopeless: boolean, cause: object): Promise<void> {
    const { id, kind, attempts, composeFailures, isStale } = mail;
    const { manager } = this.database;
    // Pauses make attempts rare, so without an age limit a dead server would let the queue grow for ever.
    if (isHopeless || isStale || attempts + 1 >= MAX_ATTEMPTS) {
      this.log.write.warn({ kind, ...cause }, 'A mail was given up');
      await manager.delete(QueuedMailEntity, id);
      return;
    }
    this.log.write.warn({ kind, ...cause }, 'A mail failed and will be tried again');
    const seconds = Math.min(2 ** attempts, LONGEST_RETRY_SECONDS);
    await sql`UPDATE queued_mails SET compose_failures = ${composeFailures}, due_at = now() + ${seconds} * interval '1 second'
      WHERE id = ${id}`.run(manager);
  }

  private async waitForNext(now: Date, signal: AbortSignal): Promise<void> {
    const next = await sql<{ retryInMs: number | null; sendAt: Date | null }>`
      SELECT min(send_at) FILTER (WHERE send_at > ${now}) AS "sendAt", extract(epoch FROM
        min(greatest(due_at, ${PAUSE_END})) FILTER (WHERE ${sendable(this.composers.kinds, now)}) - now())::float8 * 1000 AS "retryInMs"
      FROM queued_mails`.one(this.database);
    const ms = Math.min(Math.max(next.retryInMs ?? POLL_MS, 50), POLL_MS);
    await this.wait(ms, signal, next.sendAt?.getTime());
  }

  /** A second at a time, because the clock may jump. */
  private async wait(ms: number, signal: AbortSignal, untilClock = Infinity): Promise<void> {
    for (let left = ms; left > 0 && !signal.aborted && this.clock.now() < untilClock; left -= 1000)
      await sleep(Math.min(left, 1000), undefined, { signal }).catch(() => undefined);
  }
}
