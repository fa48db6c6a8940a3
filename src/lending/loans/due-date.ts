import { invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import type { Calendar } from '../policy/calendar.js';
import { addDays, type Day, daysBetween } from '../policy/days.js';
import type { LendingRule } from '../policy/policy.dto.js';

export const FARTHEST_DUE_DAYS = 3660;

export function assertWithinReach(today: Day, dueDate: Day): void {
  if (Math.abs(daysBetween(today, dueDate)) > FARTHEST_DUE_DAYS)
    throw invalidField('dueDate', msg`must be within ten years of today`);
}

/** `loanDays` after `from`, on an open day, within the life of the card, and by the rule's `dueBy`. */
export function dueDateOf(
  { calendar, today }: { calendar: Calendar; today: Day },
  from: Day,
  { loanDays, dueBy }: Pick<LendingRule, 'loanDays' | 'dueBy'>,
  cardExpiresOn: Day | null,
): Day {
  let due = calendar.forwardToOpen(addDays(from, loanDays));
  for (const last of [cardExpiresOn, dueBy !== null && dueBy >= today ? dueBy : null])
    if (last !== null && last < due) due = calendar.backToOpen(last, today);
  return due;
}
