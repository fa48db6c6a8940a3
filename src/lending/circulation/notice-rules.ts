import { addDays, type Day } from '../policy/days.js';

/** What a loan's reader has been told since its due date was set: nothing, that it is due, or that it is overdue. */
export const STAGES = { none: 0, reminded: 1, lastOverdue: 4 };

/** Where a loan stands once today's notice has gone. After downtime, missed notices are not made up for. */
export function afterNotice(
  stage: number,
  dueDate: Day,
  today: Day,
): { stage: number; nextOn: Day } {
  if (today <= dueDate) return { stage: STAGES.reminded, nextOn: addDays(dueDate, 1) };
  return { stage: Math.max(stage, STAGES.reminded) + 1, nextOn: addDays(today, 7) };
}
