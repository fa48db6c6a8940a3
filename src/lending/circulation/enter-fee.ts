import { fragment, prepared, sql } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import type { FeeKind } from '../records/fee.entity.js';
import type { Fee } from '../records/fees.dto.js';
import type { Entry } from './ledger.js';

type NewEntry = Pick<Entry, 'kind' | 'amount'> & Partial<Entry & Pick<Fee, 'note'>>;

const CREDITS: FeeKind[] = ['payment', 'waiver', 'reversal'];

export const FEE_COLUMNS = fragment`id, at, kind, amount, loan_id AS "loanId", note`;

/** Takes a positive amount, and gives it the sign of its kind. The reader must be locked. */
export async function enterFee(
  { tx, now }: Action,
  readerId: string,
  { kind, amount, loanId, note, reverses, dueDate }: NewEntry,
): Promise<Fee> {
  const signed = CREDITS.includes(kind) ? -amount : amount;
  const fee = await prepared<Fee>`
    INSERT INTO fees (id, reader_id, at, kind, amount, loan_id, note, reverses, due_date)
    VALUES (new_lending_id('fee_ids'), ${readerId}, ${now}, ${kind}, ${signed}, ${loanId}, ${note}, ${reverses}, ${dueDate})
    RETURNING ${FEE_COLUMNS}`.one(tx);
  // That may release a loan which was kept for a debt. This only leaves word for `releaseKept`: the
  // kept records are of books that are not locked, so waiting for one could deadlock with a deletion.
  if (fee.amount < 0 || kind === 'refund')
    await sql`UPDATE readers SET is_to_reconsider = true WHERE id = ${readerId}`.run(tx);
  return fee;
}
