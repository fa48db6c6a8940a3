import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { sql } from '../sql.js';

export const GIVE_UP_MS = 4000;
const ECHO_LIMIT_MS = 3000;

export class NotDelivered extends Error {
  constructor() {
    super(
      'notifications do not arrive, so a logout would not take effect; connect directly, or put the pooler in session mode',
    );
  }
}

/**
 * A connection that listens, and a second one that tests it. The first sends nothing after LISTEN:
 * a pooler that lends out connections by the transaction then has none lent to it, and so cannot
 * pass the test by handing both the same one.
 */
export class Listener {
  private readonly channel = `library_echo_${randomBytes(8).toString('hex')}`;
  private readonly receiver: pg.Client;
  private readonly sender: pg.Client;
  private sent = 0;
  private settle?: (failure?: Error) => void;

  constructor(config: pg.ClientConfig, onChange: (payload: string) => void, onLoss: () => void) {
    const client = (application_name: string): pg.Client =>
      new pg.Client({
        ...config,
        application_name,
        connectionTimeoutMillis: GIVE_UP_MS,
        query_timeout: GIVE_UP_MS,
      }).on('error', (error) => {
        this.settle?.(error);
        onLoss();
      });
    this.sender = client('library-api heartbeat');
    this.receiver = client('library-api changes').on('notification', ({ channel, payload }) => {
      if (channel !== this.channel) onChange(payload ?? '');
      else if (payload === String(this.sent)) this.settle?.();
    });
  }

  async open(): Promise<void> {
    await Promise.all([this.receiver.connect(), this.sender.connect()]);
    // Unchecked SQL: the channel's name is random.
    await this.receiver.query(
      `SET idle_session_timeout = 0; LISTEN library_changes; LISTEN ${this.channel}`,
    );
  }

  /** Resolves once a new notification has arrived, and with it all that were committed earlier. */
  async echo(): Promise<void> {
    const outcome = new Promise<Error | undefined>((resolve) => (this.settle = resolve));
    await sql`SELECT pg_notify(${this.channel}, ${String(++this.sent)})`.run(this.sender);
    const timer = setTimeout(() => this.settle?.(new NotDelivered()), ECHO_LIMIT_MS);
    const failure = await outcome;
    clearTimeout(timer);
    if (failure) throw failure;
  }

  end(): void {
    this.settle?.(new Error('Connection terminated'));
    for (const client of [this.receiver, this.sender]) void client.end();
  }

  destroy(): void {
    for (const client of [this.receiver, this.sender]) client.connection.stream.destroy();
  }
}
