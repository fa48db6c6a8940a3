import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { OnApplicationShutdown } from '@nestjs/common';
import DataLoader from 'dataloader';
import type pg from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import type { Settings } from '../config/settings.js';
import { OperatorError } from '../errors/operator-error.js';
import type { Log } from '../logging/log.js';
import { ChangeFeed } from './change-feed.js';
import { cannotUse, type Endpoint, findEndpoint } from './connection/endpoint.js';
import { connect, type Entities } from './data-source.js';
import { poolOf } from './driver.js';
import { EmbeddedPostgres } from './embedded/embedded-postgres.js';
import { SideConnection } from './side-connection.js';
import type { Statement } from './sql.js';

/** What gives a statement, or the name and the text of one. */
type Read<T, Values extends unknown[]> =
  [(...values: Values) => Statement<T>] | [name: string, text: string];

const nothingThere = (finding: string): OperatorError =>
  new OperatorError(
    `${finding}; run this in the service's folder, or set DATA_DIR or DATABASE_URL. To begin anew, run library-api migrate`,
  );

export class Database implements OnApplicationShutdown {
  readonly manager: EntityManager;
  readonly pool: pg.Pool;

  private constructor(
    /** Which database this is, for people. */
    readonly label: string,
    readonly source: DataSource,
    readonly changes: ChangeFeed,
    private readonly endpoint: Endpoint,
    private readonly cutConnections: () => void,
    private readonly embedded?: EmbeddedPostgres,
  ) {
    this.manager = source.manager;
    this.pool = poolOf(source);
  }

  static async open(
    { database }: Settings,
    entities: Entities,
    log: Log,
    mayCreate = true,
  ): Promise<Database> {
    if (!mayCreate && !database.url && !EmbeddedPostgres.existsIn(database.dataDir))
      throw nothingThere(`There is no database in ${database.dataDir}`);
    const embedded = database.url ? undefined : await EmbeddedPostgres.join(database.dataDir);
    const connections = new Set<pg.Client>();
    let source: DataSource | undefined;
    let label = `the embedded database in ${database.dataDir}`;
    try {
      const endpoint = await findEndpoint(embedded?.url ?? database.url ?? '');
      if (!embedded) label = endpoint.label;
      if (!mayCreate && endpoint.isEmpty) throw nothingThere(`Found ${label}, but it is empty`);
      source = await connect(endpoint, database.poolSize, entities, (client) => {
        connections.add(client);
        // The query on a broken connection fails by itself; unheard, the event would end the process.
        client.on('error', () => undefined).once('end', () => connections.delete(client));
      });
      const cutConnections = (): void => {
        for (const client of connections) client.connection.stream.destroy();
      };
      // A frozen server enforces no time limit, so waiting queries are cut off from this side.
      const changes = new ChangeFeed(endpoint.config, log, cutConnections);
      await changes.start();
      log.write.info(`Using ${label}`);
      return new Database(label, source, changes, endpoint, cutConnections, embedded);
    } catch (error) {
      await source?.destroy();
      await embedded?.leave();
      throw error instanceof OperatorError ? error : cannotUse(label, error);
    }
  }

  /**
   * The way to open a transaction. On return, its changes are also known to this instance's caches.
   * Work that changes no account, login, role, key, rule or policy can save the wait for that.
   */
  async transaction<T>(
    work: (tx: EntityManager) => Promise<T>,
    { waitForCaches = true } = {},
  ): Promise<T> {
    const result = await this.source.transaction(work);
    // The change is committed either way, and caches that did not catch up refuse to answer.
    if (waitForCaches) await this.changes.catchUp().catch(() => undefined);
    return result;
  }

  /** Its work fails when `signal` aborts. */
  sideConnection(signal?: AbortSignal): SideConnection {
    return new SideConnection(this.endpoint, this.source.options.entities, signal);
  }

  /** For programs that build on the package. A statement with a name is planned once per connection. */
  async rows<T extends object>(text: string, values: unknown[] = [], name?: string): Promise<T[]> {
    // Unchecked SQL: it is another program's.
    return (await this.pool.query<T>({ name, text, values })).rows;
  }

  /**
   * Reads by id, with one statement for all the ids asked for in one pass of the event loop.
   * Nothing is remembered: each read is sent after it was asked for.
   */
  batchedRead<T extends { id: string }>(
    ...read: Read<T, [ids: readonly string[]]>
  ): (id: string) => Promise<T | undefined> {
    const loader = new DataLoader<string, T | undefined>(
      async (ids) => {
        const found = new Map((await this.send(read, ids)).map((row) => [row.id, row]));
        return ids.map((id) => found.get(id));
      },
      { cache: false, maxBatchSize: 200, batchScheduleFn: (send) => setImmediate(send) },
    );
    return (id) => loader.load(id);
  }

  /** Likewise for a statement with no parameters: those who ask in one pass share one run of it. */
  sharedRead<T extends object>(...read: Read<T, []>): () => Promise<T[]> {
    let next: Promise<T[]> | undefined;
    return () =>
      (next ??= yieldToEventLoop().then(() => {
        next = undefined;
        return this.send(read);
      }));
  }

  private send<T extends object, Values extends unknown[]>(
    read: Read<T, Values>,
    ...values: Values
  ): Promise<T[]> {
    // Unchecked SQL: a name and a text are another program's.
    return read.length === 1 ? read[0](...values).rows(this) : this.rows(read[1], values, read[0]);
  }

  async close(): Promise<void> {
    // Work that nobody waits for any more is rolled back, rather than holding up the exit.
    const impatience = setTimeout(this.cutConnections, 500);
    this.changes.close();
    await this.source.destroy();
    clearTimeout(impatience);
    await this.embedded?.leave();
  }

  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}
