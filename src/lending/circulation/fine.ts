import { MAX_AMOUNT } from '../money.js';
import type { Calendar } from '../policy/calendar.js';
import { addDays, type Day } from '../policy/days.js';
import type { Debt } from './ledger.js';
import type { OutLoan } from './out-loan.js';

type Terms = Pick<OutLoan, 'dueDate' | 'finePerDay' | 'graceDays' | 'maxFine' | 'fined'>;

/** What to charge for a loan that is returned or renewed on this day. */
export function fineFor(
  calendar: Calendar,
  { dueDate, finePerDay, graceDays, maxFine, fined }: Terms,
  day: Day,
): number {
  const daysLate = calendar.openDaysAfter(dueDate, day);
  if (daysLate <= graceDays) return 0;
  return Math.max(0, Math.min(daysLate * finePerDay, (maxFine ?? MAX_AMOUNT) - fined));
}

/** Fines of release 1.1 do not say from when they were counted, but their amount does, unless it was capped. */
function dueDateBehind(calendar: Calendar, { at, amount }: Debt, finePerDay: number): Day {
  let day = calendar.dayOf(at);
  for (let rest = amount; rest > 0; day = addDays(day, -1))
    if (calendar.isOpen(day)) rest -= finePerDay;
  return day;
}

/**
 * Each fine of a loan's renewals, given oldest first, with what it charged for days after the one on
 * which the copy was back. What was waived of it does not count again.
 */
export function excessOf(
  calendar: Calendar,
  terms: Terms,
  fines: Debt[],
  day: Day,
): [Debt, number][] {
  let fined = 0;
  return fines.map((fine) => {
    const dueDate = fine.dueDate ?? dueDateBehind(calendar, fine, terms.finePerDay);
    const right =
      calendar.dayOf(fine.at) <= day
        ? fine.amount
        : fineFor(calendar, { ...terms, dueDate, fined }, day);
    fined += right;
    return [fine, Math.max(0, fine.net - right)];
  });
}
