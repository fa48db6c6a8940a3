// Sums with days. The pages use them too, so this file imports nothing.

/** A calendar day, as `YYYY-MM-DD`. Days compare as text does. */
export type Day = string;

export const WEEKDAYS = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
] as const;

export const DAY_MS = 86_400_000;

// Days are counted in UTC, where none is longer than another.
export const addDays = (day: Day, days: number): Day =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: Day, to: Day): number =>
  (Date.parse(to) - Date.parse(from)) / DAY_MS;

export const later = (a: Day, b: Day): Day => (a > b ? a : b);

export interface Closures {
  closedWeekdays: string[];
  closedDates: { from: Day; to: Day }[];
}

export const isOpen = ({ closedWeekdays, closedDates }: Closures, day: Day): boolean =>
  !closedWeekdays.includes(WEEKDAYS.at(new Date(day).getUTCDay() - 1) ?? '') &&
  !closedDates.some(({ from, to }) => from <= day && day <= to);

/** This day, or the first open one after it. */
export function forwardToOpen(closures: Closures, day: Day): Day {
  while (!isOpen(closures, day)) day = addDays(day, 1);
  return day;
}
