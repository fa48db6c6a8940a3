// The rules that need no state. They share no code, and no time-zone library, with the service.
const DAY = 86_400_000;
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

export const plus = (day, days) =>
  new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
export const later = (a, b) => (a > b ? a : b);

const formats = {};
export const dayAt = (time, timeZone) =>
  (formats[timeZone] ??= new Intl.DateTimeFormat('sv-SE', { timeZone })).format(time);

const isOpen = (policy, day) =>
  !policy.closedWeekdays.includes(WEEKDAYS[new Date(day).getUTCDay()]) &&
  !policy.closedDates.some(({ from, to }) => from <= day && day <= to);

export const openDay = (policy, day, step = 1) =>
  isOpen(policy, day) ? day : openDay(policy, plus(day, step), step);

export function ruleFor(policy, category, type) {
  const find = (c, t) => policy.rules.find((rule) => rule.category === c && rule.type === t);
  return find(category, type) ?? find(category, null) ?? find(null, type) ?? find(null, null);
}

export function dueDate(policy, { today, from, loanDays, dueBy, expiresOn }) {
  const due = openDay(policy, plus(from, loanDays));
  const [last] = [expiresOn, dueBy >= today && dueBy].filter(Boolean).sort();
  return last && last < due ? later(openDay(policy, last, -1), today) : due;
}

export function fine(policy, { dueDate, terms, fined }, returnedOn) {
  let days = 0;
  for (let day = plus(dueDate, 1); day <= returnedOn; day = plus(day, 1)) {
    if (isOpen(policy, day)) days++;
  }
  if (days <= terms.graceDays) return 0;
  return Math.min(days * terms.finePerDay, (terms.maxFine ?? Infinity) - fined);
}
