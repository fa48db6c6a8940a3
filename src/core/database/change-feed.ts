import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { ApiError } from '../errors/api-error.js';
import { reasonOf } from '../errors/operator-error.js';
import type { Log } from '../logging/log.js';
import { GIVE_UP_MS, Listener, NotDelivered } from './connection/listener.js';
import { type Runner, sql } from './sql.js';

const HEARTBEAT_MS = 250;
const TRUSTED_FOR_MS = 900;
const PATIENCE_MS = 1500;
const EVERYTHING = '*';

/** Has every running instance empty its caches, after a change that no trigger saw. */
export async function announceEverything(runner: Runner): Promise<void> {
  await sql`SELECT pg_notify('library_changes', ${EVERYTHING})`.run(runner);
}

/**
 * Tells this instance of changes made anywhere, through LISTEN. PostgreSQL delivers notifications
 * in the order of their commits, so each heartbeat that comes back proves that nothing committed
 * before it was sent has been missed.
 */
export class ChangeFeed {
  private readonly changes = new EventEmitter();
  private listener?: Listener;
  private confirmedAt = -Infinity;
  private lastBeat: Promise<unknown> = Promise.resolve();
  private nextBeat?: Promise<boolean>;
  private timer?: NodeJS.Timeout;
  private inTouch = true;
  private closed = false;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly log: Log,
    private readonly onSilence: () => void,
  ) {}

  /** Rejects, with the reason, unless notifications arrive. */
  async start(): Promise<void> {
    await this.confirm();
    this.timer = setInterval(() => void this.queueBeat(), HEARTBEAT_MS);
  }

  /**
   * `topic` is what an `announce_change` trigger reports on. The listener gets the changed
   * record's id, or none when any record may have changed.
   */
  subscribe(topic: string, listener: (id?: string) => void): void {
    this.changes.on(topic, listener);
  }

  /** Whether every change older than a second is known here. */
  get isCurrent(): boolean {
    return performance.now() - this.confirmedAt < TRUSTED_FOR_MS;
  }

  /** Resolves once every change committed so far is known here. Fails with 503 if that is not soon. */
  async catchUp(): Promise<void> {
    const caughtUp = await Promise.race([
      this.queueBeat(),
      sleep(PATIENCE_MS, false, { ref: false }),
    ]);
    if (caughtUp) return;
    this.confirmedAt = -Infinity;
    throw new ApiError('unavailable');
  }

  close(): void {
    this.closed = true;
    clearInterval(this.timer);
    this.listener?.end();
  }

  /** Callers share the next heartbeat, never one already under way. */
  private queueBeat(): Promise<boolean> {
    if (this.nextBeat) return this.nextBeat;
    const beat = this.lastBeat.then(() => {
      this.nextBeat = undefined;
      return this.closed ? false : this.beat();
    });
    this.lastBeat = this.nextBeat = beat;
    return beat;
  }

  private async beat(): Promise<boolean> {
    const sentAt = performance.now();
    try {
      await this.confirm();
      if (!this.inTouch) this.log.write.info('The database is back');
      this.inTouch = true;
    } catch (error) {
      const isSlow = performance.now() - sentAt > GIVE_UP_MS / 2;
      if (isSlow && !(error instanceof NotDelivered)) this.onSilence();
      if (this.inTouch && !this.closed)
        this.log.write.error(`Lost touch with the database: ${reasonOf(error)}`);
      this.inTouch = false;
    }
    return this.inTouch;
  }

  private async confirm(): Promise<void> {
    const sentAt = performance.now();
    try {
      await (this.listener ?? (await this.listen())).echo();
      this.confirmedAt = sentAt;
    } catch (error) {
      this.disconnect();
      throw error;
    }
  }

  private async listen(): Promise<Listener> {
    const onChange = (payload: string): void => {
      const [topic = '', id] = payload.split(':');
      if (topic === EVERYTHING) this.forgetAll();
      else this.changes.emit(topic, id);
    };
    const listener = new Listener(this.config, onChange, () => {
      if (this.listener === listener) this.disconnect();
    });
    this.listener = listener;
    await listener.open();
    // Anything may have changed while nobody was listening.
    this.forgetAll();
    return listener;
  }

  private forgetAll(): void {
    for (const topic of this.changes.eventNames()) this.changes.emit(topic);
  }

  private disconnect(): void {
    this.confirmedAt = -Infinity;
    this.listener?.destroy();
    this.listener = undefined;
  }
}
