import { dayPhrase, msg } from '../../core/languages/phrase.js';
import { type Refusal, refusalsOf } from '../desk/refusals.js';
import { moneyPhrase } from '../money.js';
import type { Day } from '../policy/days.js';
import type { Moment } from '../policy/policy.service.js';
import type { ReaderStatus } from './reader-status.js';

/** What keeps a reader from borrowing, renewing and placing a hold alike. */
export function readerRefusals(
  { name, blocked, expiresOn, hasLeft, balance }: ReaderStatus,
  { policy, today }: Moment,
): Refusal[] {
  const { maxOwed } = policy;
  return refusalsOf({
    readerLeft: hasLeft && msg`${name} has left`,
    readerBlocked: blocked !== null && msg`${name} is blocked: ${blocked}`,
    readerExpired:
      isExpired(expiresOn, today) &&
      msg`The card of ${name} ran out on ${dayPhrase(expiresOn ?? '')}; extend it first`,
    owesFees:
      maxOwed !== null &&
      balance > maxOwed &&
      msg`${name} owes ${moneyPhrase(balance, policy)}, and the limit is ${moneyPhrase(maxOwed, policy)}`,
  });
}

const isExpired = (expiresOn: Day | null, today: Day): boolean =>
  expiresOn !== null && expiresOn < today;
