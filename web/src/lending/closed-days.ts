import { isOpen } from '../../../src/lending/policy/days';
import type { Schemas } from '../api/client';
import { policy } from '../api/session';
import { t } from '../ui/language';

export const closuresOf = ({ closedWeekdays, closedDates }: Schemas['LendingPolicy']) => ({
  closedWeekdays: closedWeekdays ?? [],
  closedDates: closedDates ?? [],
});

/** A due date that is set by hand is taken as it is. */
export const warningsOfDueDate = (day: string): string[] =>
  isOpen(closuresOf(policy.value ?? {}), day) ? [] : [t('The library is closed on that day.')];
