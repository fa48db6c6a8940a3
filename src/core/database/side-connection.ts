import type pg from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import type { Endpoint } from './connection/endpoint.js';
import { connect, type Entities } from './data-source.js';
import { sql } from './sql.js';

/** Does long work on a connection of its own, with no time limits, so that requests keep the whole pool. */
export class SideConnection {
  constructor(
    private readonly endpoint: Endpoint,
    private readonly entities: Entities,
    private readonly signal?: AbortSignal,
  ) {}

  /** The same, to a new database on the server, which has no other schema than public. */
  to(database: string): SideConnection {
    const url = Object.assign(new URL(this.endpoint.config.connectionString), {
      pathname: `/${database}`,
    });
    const config = { ...this.endpoint.config, connectionString: url.href };
    return new SideConnection(
      { ...this.endpoint, config, searchPath: 'public' },
      this.entities,
      this.signal,
    );
  }

  /** For statements that cannot run in a transaction. */
  run<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return this.open((source) => work(source.manager));
  }

  transaction<T>(work: (tx: EntityManager) => Promise<T>): Promise<T> {
    return this.open((source, cut) =>
      // eslint-disable-next-line no-restricted-syntax -- it changes nothing that is cached
      source.transaction((tx) =>
        work(tx).catch((error: unknown) => {
          // A rollback would wait for ever behind a COPY that nobody reads any more.
          cut();
          throw error;
        }),
      ),
    );
  }

  private async open<T>(work: (source: DataSource, cut: () => void) => Promise<T>): Promise<T> {
    const clients: pg.Client[] = [];
    const cut = (): void => {
      for (const client of clients) client.connection.stream.destroy();
    };
    const source = await connect(this.endpoint, 1, this.entities, (client) => {
      clients.push(client.on('error', () => undefined));
    });
    this.signal?.addEventListener('abort', cut);
    try {
      this.signal?.throwIfAborted();
      await sql`SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0`.run(
        source.manager,
      );
      return await work(source, cut);
    } finally {
      this.signal?.removeEventListener('abort', cut);
      await source.destroy();
    }
  }
}
