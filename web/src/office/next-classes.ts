/** What becomes of a class. A blank `to` leaves it as it is. */
export interface Fate {
  to: string;
  leaves: boolean;
}

/** In 5A and in Year 5 the year is 5. In 503 it is 5 too, and 03 is the class. */
const YEAR = /(?<!\d)(\d{1,2})(?!\d)|(?<!\d)(\d)(?=\d\d(?!\d))/;

/** A proposal: each year goes up by one, and the highest leaves. A class with no year stays. */
export function proposeFates(classes: string[]): Map<string, Fate> {
  const yearOf = (name: string): number => Number(YEAR.exec(name)?.[0] ?? NaN);
  const highest = Math.max(...classes.map(yearOf).filter((year) => !Number.isNaN(year)));
  return new Map(
    classes.map((name) => {
      const year = yearOf(name);
      const to =
        year < highest
          ? name.replace(YEAR, (digits) => String(year + 1).padStart(digits.length, '0'))
          : '';
      return [name, { to, leaves: year === highest }];
    }),
  );
}
