import { type Fragment, type Runner, sql } from './sql.js';

export async function countOf(runner: Runner, rows: Fragment): Promise<number> {
  return (await sql<{ count: number }>`SELECT count(*) FROM ${rows}`.one(runner)).count;
}
