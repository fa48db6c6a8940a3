import type { Principal } from '../../access/principal.js';
import type { ApiError } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { lockCopy, type LockedCopy } from '../circulation/locked-copy.js';
import type { OutLoan } from '../circulation/out-loan.js';
import { lockReaderStatus, type ReaderStatus } from '../circulation/reader-status.js';
import type { Action } from '../desk/desk.js';
import { refusal } from '../desk/refusals.js';
import { findLoan } from './loan-lists.js';

export const loanIsClosed = (): ApiError =>
  refusal('notOpen', msg`This loan is closed: the copy was returned or lost`);

export async function lockOpenLoan(
  action: Action,
  id: string,
  user: Principal,
): Promise<[LockedCopy, OutLoan, ReaderStatus]> {
  const { copyId, state } = await findLoan(action, id, user);
  const locked = copyId && state === 'open' ? await lockCopy(action, copyId) : undefined;
  const loan = locked?.loan;
  if (!locked || loan?.id !== id || loan.state !== 'open') throw loanIsClosed();
  return [locked, loan, await lockReaderStatus(action, loan.readerId ?? '')];
}
