import { DateTime } from 'luxon';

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
];

export const DAY_MS = 86_400_000;

// Days are counted in UTC, where none is longer than another. Only `dayOf` and `startOf` know the zone.
export const addDays = (day: Day, days: number): Day =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: Day, to: Day): number =>
  (Date.parse(to) - Date.parse(from)) / DAY_MS;

export const later = (a: Day, b: Day): Day => (a > b ? a : b);

export interface Opening {
  timeZone: string;
  closedWeekdays: string[];
  closedDates: { from: Day; to: Day }[];
}

/** When the library is open. It must open on some weekday. */
export class Calendar {
  private latest = { minute: NaN, day: '' };

  constructor(private readonly opening: Opening) {}

  dayOf(instant: Date): Day {
    // Asking the time zone is slow, and a day lasts whole minutes.
    const minute = Math.floor(instant.getTime() / 60_000);
    if (minute !== this.latest.minute) {
      const day = DateTime.fromJSDate(instant, { zone: this.opening.timeZone }).toISODate() ?? '';
      this.latest = { minute, day };
    }
    return this.latest.day;
  }

  startOf(day: Day): Date {
    return DateTime.fromISO(day, { zone: this.opening.timeZone }).toJSDate();
  }

  isOpen(day: Day): boolean {
    const { closedWeekdays, closedDates } = this.opening;
    const weekday = WEEKDAYS.at(new Date(day).getUTCDay() - 1) ?? '';
    return (
      !closedWeekdays.includes(weekday) &&
      !closedDates.some(({ from, to }) => from <= day && day <= to)
    );
  }

  /** This day, or the first open one after it. */
  forwardToOpen(day: Day): Day {
    while (!this.isOpen(day)) day = addDays(day, 1);
    return day;
  }

  /** This day, or the last open one before it, but never one before `earliest`. */
  backToOpen(day: Day, earliest: Day): Day {
    while (day > earliest && !this.isOpen(day)) day = addDays(day, -1);
    return later(day, earliest);
  }

  /** The open days after the first day, up to and with the last. */
  openDaysAfter(first: Day, last: Day): number {
    let count = 0;
    for (let day = last; day > first; day = addDays(day, -1)) if (this.isOpen(day)) count++;
    return count;
  }
}
