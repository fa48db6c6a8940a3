import pg from 'pg';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { CONNECT_LIMIT_MS, type Endpoint, setSearchPath } from './connection/endpoint.js';
import { SqlNaming } from './naming.js';
import { sql } from './sql.js';

export type Entities = DataSourceOptions['entities'];

// JIT compilation costs more than any of these queries saves by it.
const SESSION_SETUP = sql`SET statement_timeout = '10s'; SET idle_in_transaction_session_timeout = '60s';
  SET DateStyle = ISO; SET jit = off; SET default_transaction_isolation = 'read committed'`;

function typeParsers(): pg.TypeOverrides {
  const types = new pg.TypeOverrides();
  // A date is no instant, and a Date would move it with the server's time zone.
  types.setTypeParser(pg.types.builtins.DATE, (text) => text);
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return types;
}

export function connect(
  { config, searchPath }: Endpoint,
  poolSize: number,
  entities: Entities,
  onConnect: (client: pg.Client) => void,
): Promise<DataSource> {
  const source = new DataSource({
    type: 'postgres',
    driver: pg,
    entities,
    namingStrategy: new SqlNaming(),
    installExtensions: false,
    // Makes TypeORM call gen_random_uuid(), which PostgreSQL has built in.
    uuidExtension: 'pgcrypto',
    applicationName: 'library-api',
    poolSize,
    connectTimeoutMS: CONNECT_LIMIT_MS,
    extra: {
      ...config,
      types: typeParsers(),
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      idleTimeoutMillis: 60_000,
      onConnect: async (client: pg.Client) => {
        onConnect(client);
        await SESSION_SETUP.run(client);
        if (searchPath) await setSearchPath(client, searchPath);
      },
    },
  });
  return source.initialize();
}
