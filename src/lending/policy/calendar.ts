import { DateTime } from 'luxon';
import { addDays, type Closures, type Day, forwardToOpen, isOpen, later } from './days.js';

export interface Opening extends Closures {
  timeZone: string;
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
    return isOpen(this.opening, day);
  }

  forwardToOpen(day: Day): Day {
    return forwardToOpen(this.opening, day);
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
