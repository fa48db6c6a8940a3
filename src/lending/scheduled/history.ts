// A closed loan or hold loses its reader after historyDays. One that must be kept longer is marked,
// so that it is not looked at every minute, until something happens that could release it.
import type { EntityManager } from 'typeorm';
import { fragment, raw, sql } from '../../core/database/sql.js';
import { type Debt, isSettledInDoubt } from '../circulation/ledger.js';
import { readDebts } from '../circulation/read-debts.js';
import type { Action } from '../desk/desk.js';
import { forget, HISTORY_TABLES, type HistoryTable } from './forget.js';

const BATCH_SIZE = 500;

interface WithId {
  id: string;
}

const idsOf = (rows: WithId[]): string[] => rows.map(({ id }) => id);

interface ClosedRecord {
  id: string;
  readerId: string;
  bookId: string | null;
  state: string;
  keepHistory: boolean;
}

/** A lost copy can come back, and must then be credited, so its loan is kept in any doubt. */
const mayBeOwedFor = ({ id, state }: ClosedRecord, debts: Debt[]): boolean =>
  debts.some(
    (debt) =>
      debt.loanId === id && (debt.owed > 0 || (state === 'lost' && isSettledInDoubt(debt, debts))),
  );

/** The oldest of those that nobody has locked, now locked with their books and readers. */
async function lockClosedBefore(
  tx: EntityManager,
  table: HistoryTable,
  before: Date,
): Promise<{ records: ClosedRecord[]; isFull: boolean }> {
  const old = await sql<ClosedRecord>`
    SELECT closed.id, reader_id AS "readerId" /* not null */, book_id AS "bookId", state, keep_history AS "keepHistory"
    FROM ${raw(table)} closed JOIN readers ON readers.id = reader_id
    WHERE closed_at <= ${before} AND reader_id IS NOT NULL AND NOT is_kept ORDER BY closed_at LIMIT ${BATCH_SIZE}
    FOR NO KEY UPDATE OF closed SKIP LOCKED FOR SHARE OF readers SKIP LOCKED`.rows(tx);
  if (old.length === 0) return { records: [], isFull: false };
  const books = idsOf(
    await sql<WithId>`
      SELECT id FROM books
      WHERE id = ANY(${old.map(({ bookId }) => bookId)}) FOR NO KEY UPDATE SKIP LOCKED`.rows(tx),
  );
  const records = old.filter(({ bookId }) => !bookId || books.includes(bookId));
  return { records, isFull: old.length === BATCH_SIZE };
}

/** One batch. Resolves to whether more may be left. Skips what the desk has locked, so it waits for nobody. */
export async function forgetClosedBefore(
  action: Action,
  table: HistoryTable,
  before: Date,
): Promise<boolean> {
  const { tx } = action;
  const { records, isFull } = await lockClosedBefore(tx, table, before);
  if (records.length === 0) return false;
  const borrowers = table === 'loans' ? records.map(({ readerId }) => readerId) : [];
  const debts = await readDebts(tx, borrowers);
  const mustKeep = (record: ClosedRecord): boolean =>
    record.keepHistory || mayBeOwedFor(record, debts.get(record.readerId) ?? []);
  await sql`UPDATE ${raw(table)} SET is_kept = true
    WHERE id = ANY(${idsOf(records.filter(mustKeep))})`.run(tx);
  await forget(action, table, idsOf(records.filter((record) => !mustKeep(record))));
  return isFull;
}

/** Unmarks the kept records of a batch of such readers. Resolves to whether more may be left. */
export async function releaseKept(tx: EntityManager): Promise<boolean> {
  const readerIds = idsOf(
    await sql<WithId>`
      SELECT id FROM readers
      WHERE is_to_reconsider LIMIT ${BATCH_SIZE} FOR NO KEY UPDATE SKIP LOCKED`.rows(tx),
  );
  if (readerIds.length === 0) return false;
  const isKept = fragment`reader_id = ANY(${readerIds}) AND is_kept`;
  for (const table of HISTORY_TABLES)
    await sql`UPDATE ${raw(table)} SET is_kept = false
      WHERE id = ANY(ARRAY(
        SELECT id FROM ${raw(table)} WHERE ${isKept} FOR NO KEY UPDATE SKIP LOCKED))`.run(tx);
  // A reader with a record that was skipped is left for the next run.
  const done = await sql`
    UPDATE readers SET is_to_reconsider = false WHERE id = ANY(${readerIds})
      AND id NOT IN (SELECT reader_id FROM loans WHERE ${isKept}
        UNION SELECT reader_id FROM holds WHERE ${isKept})`.run(tx);
  return done === BATCH_SIZE;
}

/** For a reader who is being deleted, and has nothing open. */
export async function forgetHistoryOf(action: Action, readerId: string): Promise<void> {
  for (const table of HISTORY_TABLES) {
    const records = sql<WithId>`SELECT id FROM ${raw(table)} WHERE reader_id = ${readerId}`;
    await forget(action, table, idsOf(await records.rows(action.tx)));
  }
}
