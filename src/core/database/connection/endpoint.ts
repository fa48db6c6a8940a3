import pg from 'pg';
import { HOW_TO_ESCAPE } from '../../config/database-settings.js';
import { codeOf, OperatorError, reasonOf } from '../../errors/operator-error.js';
import { sql } from '../sql.js';
import { TLS_PARAMETERS, type Transport, transportsFor } from './tls.js';

export const CONNECT_LIMIT_MS = 5000;
const OLDEST_SERVER = 150_000;
const WRONG_PASSWORD = '28P01';

/** How every connection of this process reaches the database, as found out by a first one. */
export interface Endpoint {
  config: { connectionString: string; ssl: Transport };
  searchPath?: string;
  /** Whether the service's tables have yet to be made. */
  isEmpty: boolean;
  /** For people, and so without the password. */
  label: string;
}

function explain(failures: unknown[]): string {
  const reasons = new Set(
    failures.map((error) =>
      codeOf(error) === WRONG_PASSWORD
        ? `${reasonOf(error)} (${HOW_TO_ESCAPE})`
        : reasonOf(error).replace(/.*client password must be.*/, 'it asks for a password'),
    ),
  );
  // No fault, where the mode allows plain text too.
  if (reasons.size > 1) reasons.delete('The server does not support SSL connections');
  return [...reasons].join('; ');
}

async function firstToConnect(connectionString: string, transports: Transport[]) {
  const failures: unknown[] = [];
  for (const ssl of transports) {
    const config = { connectionString, ssl };
    const client = new pg.Client({
      ...config,
      connectionTimeoutMillis: CONNECT_LIMIT_MS,
      query_timeout: CONNECT_LIMIT_MS,
    });
    try {
      await client.on('error', () => undefined).connect();
      return { client, config };
    } catch (error) {
      client.connection.stream.destroy();
      failures.push(error);
      if (reasonOf(error) === 'timeout expired') break;
    }
  }
  throw new Error(explain(failures));
}

async function inspect(client: pg.Client) {
  const server = await sql<{
    version: number;
    encoding: string;
    schema: string | null;
    isEmpty: boolean;
  }>`
    SELECT current_setting('server_version_num')::int AS version,
      current_setting('server_encoding') AS encoding, current_schema() AS schema,
      (SELECT count(*) < 2 FROM pg_tables
        WHERE schemaname = current_schema() AND tablename IN ('migrations', 'signing_keys')) AS "isEmpty"
      /* not null: version, encoding, isEmpty */`.one(client);
  if (server.version < OLDEST_SERVER) throw new Error('PostgreSQL 15 or later is needed');
  if (server.encoding !== 'UTF8')
    throw new Error(`its encoding must be UTF8, not ${server.encoding}`);
  return server;
}

export async function setSearchPath(client: pg.Client, path: string): Promise<void> {
  await sql`SELECT set_config('search_path', ${path}, false)`.run(client);
}

async function chooseSchema(client: pg.Client, wanted: string | null) {
  const usual = await inspect(client);
  if (!wanted) return { isEmpty: usual.isEmpty, note: '' };
  await setSearchPath(client, wanted);
  const { schema, isEmpty } = await inspect(client);
  // Version 1.0 ignored currentSchema, and its data must not seem lost.
  if (isEmpty && !usual.isEmpty) {
    const note = `, schema ${usual.schema ?? ''} (the data is there, and not in currentSchema)`;
    return { isEmpty: false, note };
  }
  if (!schema)
    throw new Error(`currentSchema names no schema that this user may use; create ${wanted} first`);
  return { isEmpty, searchPath: wanted, note: `, schema ${schema}` };
}

/** Reads the URL as libpq and pgjdbc do, and checks the server that it leads to. */
export async function findEndpoint(text: string): Promise<Endpoint> {
  const url = new URL(text);
  const query = new URLSearchParams(url.search);
  // The driver would give these another meaning.
  for (const name of TLS_PARAMETERS) url.searchParams.delete(name);
  let address = url.host;
  try {
    const { host, port, database = '' } = new pg.Client({ connectionString: url.href, ssl: true });
    address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
    const transports = host.startsWith('/') ? [false as const] : transportsFor(query);
    const { client, config } = await firstToConnect(url.href, transports);
    const { note, ...schema } = await chooseSchema(client, query.get('currentSchema')).finally(() =>
      client.end(),
    );
    const label = `the database ${database} at ${address}${note}, ${config.ssl ? 'with' : 'without'} TLS`;
    return { config, label, ...schema };
  } catch (error) {
    throw cannotUse(`the database at ${address}`, error);
  }
}

export const cannotUse = (label: string, error: unknown): OperatorError =>
  new OperatorError(`Cannot use ${label} (DATABASE_URL): ${reasonOf(error)}`);
