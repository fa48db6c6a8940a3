// SQL with its values in place. `npm run lint` checks each statement against the migrations' schema.
import type pg from 'pg';
import { EntityManager } from 'typeorm';
import { sha256 } from '../text/secrets.js';
import { connectionOf, poolOf } from './driver.js';

/** A transaction, the database's pool, or a connection of one's own. */
export type Runner = EntityManager | { pool: pg.Pool } | pg.ClientBase;

/** Part of a statement. A fragment within it becomes text, and any other value a parameter. */
export class Fragment {
  constructor(
    private readonly texts: readonly string[],
    private readonly parts: readonly unknown[],
  ) {}

  /** Returns the text, and adds the parameters to `values`. */
  write(values: unknown[]): string {
    return this.texts.reduce((start, text, at) => {
      const part = this.parts[at - 1];
      const written = part instanceof Fragment ? part.write(values) : `$${values.push(part)}`;
      return start + written + text;
    });
  }
}

const preparedNames = new Map<string, string>();

function nameOf(text: string): string {
  let name = preparedNames.get(text);
  if (!name) preparedNames.set(text, (name = sha256(text).slice(0, 32)));
  return name;
}

export class Statement<Row = unknown> extends Fragment {
  constructor(
    texts: readonly string[],
    parts: readonly unknown[],
    private readonly isPrepared = false,
  ) {
    super(texts, parts);
  }

  async rows(runner: Runner): Promise<Row[]> {
    return (await this.send(runner)).rows as Row[];
  }

  async first(runner: Runner): Promise<Row | undefined> {
    return (await this.rows(runner))[0];
  }

  /** For a statement that always gives a row, such as a count. */
  async one(runner: Runner): Promise<Row> {
    const row = await this.first(runner);
    if (!row) throw new Error('The statement gave no row');
    return row;
  }

  /** Resolves to the number of rows that it changed or found. */
  async run(runner: Runner): Promise<number> {
    return (await this.send(runner)).rowCount ?? 0;
  }

  private async send(runner: Runner): Promise<pg.QueryResult> {
    const values: unknown[] = [];
    const text = this.write(values);
    const query = { text, values, name: this.isPrepared ? nameOf(text) : undefined };
    if (!(runner instanceof EntityManager))
      return ('pool' in runner ? runner.pool : runner).query(query);
    const client = runner.queryRunner ? await connectionOf(runner) : poolOf(runner.dataSource);
    return client.query(query);
  }
}

export const sql = <Row>(texts: TemplateStringsArray, ...parts: unknown[]): Statement<Row> =>
  new Statement(texts, parts);

/** For a hot statement, which is then parsed once per connection. */
export const prepared = <Row>(texts: TemplateStringsArray, ...parts: unknown[]): Statement<Row> =>
  new Statement(texts, parts, true);

export const fragment = (texts: TemplateStringsArray, ...parts: unknown[]): Fragment =>
  new Fragment(texts, parts);

/** Written into the statement as it is, so never a user's text. The check takes numbers and literal types alone. */
export const raw = (text: string | number): Fragment => new Fragment([String(text)], []);

export const joined = (parts: readonly Fragment[], separator = ', '): Fragment =>
  new Fragment(['', ...parts.map((_, at) => (at + 1 < parts.length ? separator : ''))], parts);

/** The conditions that are there, joined. */
export function allOf(...conditions: (Fragment | '' | false | null | undefined)[]): Fragment {
  const given = conditions.filter((condition) => condition instanceof Fragment);
  return given.length > 0 ? joined(given, ' AND ') : fragment`true`;
}

/** Makes `%` and `_` plain text in a LIKE pattern. */
export const escapeLike = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

/** The parts of a query on a table with an `id`, which `readPage` and `streamRows` put together. */
export interface Selection {
  table: Fragment;
  columns: Fragment;
  where: Fragment;
}

export async function countOf(runner: Runner, rows: Fragment): Promise<number> {
  return (await sql<{ count: number }>`SELECT count(*) FROM ${rows}`.one(runner)).count;
}
