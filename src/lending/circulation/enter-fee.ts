import { onlyRow, statement } from '../../core/database/statement.js';
import type { Action } from '../desk/desk.js';
import type { FeeKind } from '../records/fee.entity.js';
import { type Fee, FEE_COLUMNS } from '../records/fees.dto.js';
import type { Entry } from './ledger.js';

type NewEntry = Pick<Entry, 'kind' | 'amount'> & Partial<Entry & Pick<Fee, 'note'>>;

const CREDITS: FeeKind[] = ['payment', 'waiver', 'reversal'];

const insertFee = statement<Fee>(`
  INSERT INTO fees (id, reader_id, at, kind, amount, loan_id, note, reverses, due_date)
  VALUES (new_lending_id('fee_ids'), $1, $2, $3, $4, $5, $6, $7, $8) RETURNING ${FEE_COLUMNS}`);

/** Takes a positive amount, and gives it the sign of its kind. The reader must be locked. */
export async function enterFee(
  { tx, now }: Action,
  readerId: string,
  { kind, amount, loanId, note, reverses, dueDate }: NewEntry,
): Promise<Fee> {
  const signed = CREDITS.includes(kind) ? -amount : amount;
  const fee = onlyRow(
    await insertFee(tx, readerId, now, kind, signed, loanId, note, reverses, dueDate),
  );
  // That may release a loan which was kept for a debt. This only leaves word for `releaseKept`: the
  // kept records are of books that are not locked, so waiting for one could deadlock with a deletion.
  if (fee.amount < 0 || kind === 'refund')
    await tx.query('UPDATE readers SET is_to_reconsider = true WHERE id = $1', [readerId]);
  return fee;
}
