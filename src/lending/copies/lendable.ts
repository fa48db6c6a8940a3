import { fragment } from '../../core/database/sql.js';

/** Whether a hold can wait for a copy. One that is not for loan stays so, even while it is out by an override. */
export const IS_LENDABLE = fragment`copies.state IN ('available', 'onLoan', 'onHoldShelf')
  AND NOT EXISTS (SELECT FROM loans WHERE copy_id = copies.id AND loans.state = 'open' AND was_not_for_loan)`;
