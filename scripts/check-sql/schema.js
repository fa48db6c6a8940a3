// A database that the migrations have just made, which is asked what a statement takes and gives.
import 'reflect-metadata';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createGenerator } from '@ts-safeql/generate';
import postgres from 'postgres';
import { openFoundation } from '../../dist/app.module.js';
import { Settings } from '../../dist/core/config/settings.js';
import { EmbeddedPostgres } from '../../dist/core/database/embedded/embedded-postgres.js';
import { migrate } from '../../dist/core/features/migrate.js';
import { Log } from '../../dist/core/logging/log.js';

// As the service's driver reads them. Any other type is text.
const TYPES = {
  int2: 'number',
  int4: 'number',
  bytea: 'Buffer',
  int8: 'number',
  float4: 'number',
  float8: 'number',
  oid: 'number',
  bool: 'boolean',
  timestamptz: 'Date',
  json: 'any',
  jsonb: 'any',
  date: 'string',
};
// PostgreSQL looks at the names in these only when it runs them.
const MUST_RUN = /^\s*(ANALYZE|SET LOCAL|CREATE INDEX)\b/;
// Nor does it describe a COPY's names.
const COPY = /^COPY (\w+) ?(?:\((.*)\))? FROM STDIN$/s;
// `/* not null */` follows a column's name, and `/* not null: a, b */` stands anywhere.
const NOT_NULL = /(\w+)"? \/\* not null \*\/|\/\* not null: (.*?) \*\//g;

const statementsIn = (text) =>
  text.match(/(?:--.*|'[^']*'|\$\$[^]*?\$\$|[^;])+/g).filter((one) => one.trim());
const isNull = (shape) => shape.value === 'null';
const membersOf = (shape) => (shape.kind === 'union' ? shape.value.flatMap(membersOf) : [shape]);

function shapeOf(name) {
  if (name.startsWith('_')) return { kind: 'array', value: shapeOf(name.slice(1)) };
  return { kind: 'type', value: TYPES[name] ?? 'string' };
}

/** Takes the word of the statement's comments, where SafeQL cannot see that a column is never null. */
const withoutNull = (columns, names) =>
  columns.map(function visit([name, shape]) {
    const inner = (one) => {
      if (one.kind === 'array') return { ...one, value: visit([undefined, one.value])[1] };
      return one.kind === 'object' ? { ...one, value: one.value.map(visit) } : one;
    };
    const members = membersOf(shape).filter((one) => !(isNull(one) && names.includes(name)));
    return [name, { kind: 'union', value: members.map(inner) }];
  });

/** Does the work with the schema, and then removes its database. */
export async function withSchema(work) {
  const folder = mkdtempSync(join(tmpdir(), 'library-api-sql-'));
  const server = await EmbeddedPostgres.join(folder);
  const sql = postgres(server.url, { max: 1, onnotice() {} });
  try {
    const settings = new Settings({ DATABASE_URL: server.url });
    const { database, features } = await openFoundation(settings, await Log.open('silent'), []);
    await migrate(database, features).finally(() => database.close());
    await work(await schemaOn(sql));
  } finally {
    await sql.end();
    await server.leave();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function schemaOn(sql) {
  const typeNames = new Map(await sql`SELECT oid, typname FROM pg_type`.values());
  const generator = createGenerator();

  /** PostgreSQL says which type a column has. SafeQL says whether it can be null, and what is in its JSON. */
  async function describeOne(text) {
    const { types, columns } = await sql.unsafe(text, [], { prepare: true }).describe();
    const parameters = types.map((oid) => ({
      name: typeNames.get(oid),
      shape: shapeOf(typeNames.get(oid)),
    }));
    if (MUST_RUN.test(text)) await sql.begin((tx) => tx.unsafe(text));
    // SafeQL throws at an outer join with a subquery, whose columns then go without the check of nulls.
    const { left, right } = await generator
      .generate({
        sql,
        query: { text, sourcemaps: [] },
        cacheKey: 'schema',
        overrides: { types: TYPES },
      })
      .catch(() => ({}));
    if (left) throw new Error(left.message);
    const shapes = (columns ?? []).map((column, at) => {
      const told = shapeOf(typeNames.get(column.type));
      const inferred = membersOf(right?.output.value[at][1] ?? told);
      const isJson =
        told.value === 'any' && inferred.some(({ kind }) => kind === 'object' || kind === 'array');
      return [
        column.name,
        { kind: 'union', value: isJson ? inferred : [told, ...inferred.filter(isNull)] },
      ];
    });
    return {
      parameters,
      columns: withoutNull(
        shapes,
        [...text.matchAll(NOT_NULL)].flatMap(([, one, list]) => one ?? list.split(', ')),
      ),
    };
  }

  return {
    /** As ordinary tables, which all statements then see. One may be made from another, so it goes in rounds. */
    async makeTemporaryTables(variants) {
      const lasting = (await sql`SELECT oid FROM pg_class`).map(({ oid }) => oid);
      let waiting = variants.flatMap(({ text, values }) =>
        statementsIn(text)
          .filter((one) => /CREATE (TEMP )?TABLE/.test(one))
          .map((one) => [
            one.replace('TEMP TABLE', 'TABLE IF NOT EXISTS').replace('ON COMMIT DROP', ''),
            values.map(() => null),
          ]),
      );
      for (let before = Infinity; waiting.length < before;) {
        before = waiting.length;
        const failed = [];
        for (const table of waiting) await sql.unsafe(...table).catch(() => failed.push(table));
        waiting = failed;
      }
      // PostgreSQL does not work out which columns of a table made from a query can be null, so the row type is believed.
      await sql`UPDATE pg_attribute SET attnotnull = true WHERE attnum > 0 AND attrelid <> ALL(${lasting})
        `;
    },

    async describe(text) {
      const parts = [];
      for (const one of statementsIn(text))
        parts.push(await describeOne(one.replace(COPY, 'SELECT $2 FROM $1')));
      if (
        parts.length > 1 &&
        parts.some(({ parameters, columns }) => parameters.length + columns.length > 0)
      )
        throw new Error('A statement with values or rows must be sent alone');
      return parts[0];
    },
  };
}
