import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { OperatorError, reasonOf } from '../../errors/operator-error.js';
import { LOCKS } from '../locks.js';
import { sql } from '../sql.js';
import { DATABASE_USER, isCluster, prepareCluster, runningServer } from './cluster.js';
import { freePort } from './free-port.js';
import { Launcher } from './launcher.js';
import { startCommand } from './platform.js';

const CLUSTER = 'postgres';
const START_LIMIT_MS = 120_000;
const STOP_LIMIT_MS = 30_000;
const MAX_LAUNCHES = 20;
const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  // Failed statements can hold users' data, and the service logs the failures that matter.
  'log_min_messages=log',
  'log_min_error_statement=panic',
  'log_checkpoints=off',
];

/**
 * The PostgreSQL server in DATA_DIR. Every process that uses it holds a shared lock in it: the
 * first in starts it, the last out stops it, and any of them restarts it if it dies.
 */
export class EmbeddedPostgres {
  private readonly launcher: Launcher;
  private readonly folder: string;
  private readonly logFile: string;
  private password = '';
  private port = 0;
  private membership?: pg.Client;
  private leaving = false;

  private constructor(dataDir: string) {
    this.folder = join(dataDir, CLUSTER);
    this.launcher = new Launcher(this.folder);
    this.logFile = join(dataDir, 'postgres.log');
  }

  static existsIn(dataDir: string): boolean {
    return isCluster(join(dataDir, CLUSTER));
  }

  static async join(dataDir: string): Promise<EmbeddedPostgres> {
    try {
      const server = new EmbeddedPostgres(dataDir);
      server.password = await prepareCluster(server.launcher, server.folder);
      await server.enter();
      return server;
    } catch (error) {
      throw new OperatorError(
        `The embedded PostgreSQL in DATA_DIR (${dataDir}) cannot start: ${reasonOf(error)}`,
      );
    }
  }

  get url(): string {
    return `postgres://${DATABASE_USER}:${this.password}@127.0.0.1:${this.port}/postgres`;
  }

  async leave(): Promise<void> {
    this.leaving = true;
    const { membership } = this;
    if (!membership || (await this.isLastMember(membership))) await this.stopServer();
    await membership?.end();
  }

  private async enter(): Promise<void> {
    const deadline = performance.now() + START_LIMIT_MS;
    let child: ChildProcess | undefined;
    let launches = 0;
    while (!this.leaving) {
      const server = runningServer(this.folder);
      if (server) {
        this.port = server.port;
        if (await this.becomeMember()) return;
      } else if (!child || (child.exitCode ?? child.signalCode) !== null) {
        // A launch fails while the workers of a killed server are still going down.
        if (++launches > MAX_LAUNCHES) throw new Error(this.lastLogLines());
        await sleep(child ? 200 : 0);
        child = await this.launch();
      }
      if (performance.now() > deadline) throw new Error(`it does not answer; see ${this.logFile}`);
      await sleep(25);
    }
  }

  private async launch(): Promise<ChildProcess> {
    // After a crash the port stays, because the connection pool knows it.
    this.port ||= await freePort();
    const flags = [
      '-p',
      String(this.port),
      ...SERVER_SETTINGS.flatMap((setting) => ['-c', setting]),
    ];
    const folder = this.launcher.nameFor(this.folder);
    const { program, args, opensLog } = startCommand(process.platform, folder, this.logFile, flags);
    const log = this.launcher.openLog(this.logFile);
    const child = this.launcher.run(
      program,
      args,
      this.folder,
      opensLog ? 'ignore' : ['ignore', log, log],
    );
    closeSync(log);
    await once(child, 'spawn');
    child.unref();
    return child;
  }

  private async becomeMember(): Promise<boolean> {
    const client = new pg.Client({
      connectionString: this.url,
      connectionTimeoutMillis: 2000,
      query_timeout: 2000,
    });
    client.on('error', () => undefined);
    try {
      await client.connect();
      await sql`SELECT pg_advisory_lock_shared(${LOCKS.embeddedServer})`.run(client);
    } catch {
      await client.end();
      return false;
    }
    this.membership = client;
    client.once('end', () => void this.reenter());
    return true;
  }

  private async reenter(): Promise<void> {
    this.membership = undefined;
    // Meanwhile the service answers 503, and the cause is in postgres.log.
    await this.enter().catch(() => sleep(1000).then(() => void this.reenter()));
  }

  private async isLastMember(membership: pg.Client): Promise<boolean> {
    try {
      // Let go first, so that of two who leave together one finds itself alone.
      await sql`SELECT pg_advisory_unlock_all()`.run(membership);
      return (
        (await sql`SELECT WHERE pg_try_advisory_lock(${LOCKS.embeddedServer})`.run(membership)) > 0
      );
    } catch {
      return true;
    }
  }

  private async stopServer(): Promise<void> {
    if (!runningServer(this.folder)) return;
    const flags = ['stop', '--no-wait', '--mode=fast', '-D', this.launcher.nameFor(this.folder)];
    await once(this.launcher.run('pg_ctl', flags, this.folder, 'ignore'), 'exit');
    const deadline = performance.now() + STOP_LIMIT_MS;
    while (runningServer(this.folder) && performance.now() < deadline) await sleep(25);
    // The lock file goes a moment before the process does.
    await sleep(50);
  }

  private lastLogLines(): string {
    return readFileSync(this.logFile, 'utf8').trim().split('\n').slice(-2).join(' ');
  }
}
