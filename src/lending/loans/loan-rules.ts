import { dayPhrase, msg, type Phrase } from '../../core/languages/phrase.js';
import type { LockedCopy } from '../circulation/locked-copy.js';
import type { OutLoan } from '../circulation/out-loan.js';
import { holdOn, isActive, nextInLine } from '../circulation/queue.js';
import { readerRefusals } from '../circulation/reader-rules.js';
import type { ReaderStatus } from '../circulation/reader-status.js';
import { type Refusal, refusalsOf } from '../desk/refusals.js';
import { addDays, type Day, later } from '../policy/days.js';
import { isSameLabel, ruleFor } from '../policy/policy-rules.js';
import type { Moment } from '../policy/policy.service.js';
import type { CopyState } from '../records/copy.entity.js';
import { dueDateOf } from './due-date.js';

const NOT_LENDABLE: Partial<Record<CopyState, Phrase>> = {
  notForLoan: msg`This copy is not for loan`,
  repair: msg`This copy is marked for repair`,
  lost: msg`This copy is recorded as lost; return it first`,
};

function overLimit(
  { name, category, openLoans }: ReaderStatus,
  type: string | null,
  { policy }: Moment,
): Phrase | false {
  const overall = ruleFor(policy.rules, category, null);
  if (openLoans.length >= overall.maxLoans)
    return msg`${name} has ${openLoans.length} on loan, and the limit is ${overall.maxLoans}`;
  const rule = ruleFor(policy.rules, category, type);
  const ofType = openLoans.filter((loan) => isSameLabel(loan.type, type)).length;
  return (
    rule.type !== null &&
    ofType >= rule.maxLoans &&
    msg`${name} has ${ofType} of the type ${rule.type} on loan, and the limit is ${rule.maxLoans}`
  );
}

/** An override would also jump the queue, so the desk must hear of it. */
function whileOnLoan(
  { copy, loan, holds }: LockedCopy,
  { id }: ReaderStatus,
  { today }: Moment,
): Phrase {
  const next = loan?.wasNotForLoan ? undefined : nextInLine(holds, today);
  const due = dayPhrase(copy.dueDate ?? '');
  return next && next.readerId !== id
    ? msg`This copy is on loan to another reader until ${due}, and a reader is waiting for it; return it first`
    : msg`This copy is on loan to another reader until ${due}; return it first`;
}

export function lendingRefusals(
  locked: LockedCopy,
  reader: ReaderStatus,
  moment: Moment,
): Refusal[] {
  const { copy } = locked;
  const hold = holdOn(copy.id, locked.holds);
  return [
    ...refusalsOf({
      onLoan: copy.state === 'onLoan' && whileOnLoan(locked, reader, moment),
      heldForOther:
        hold && hold.readerId !== reader.id && msg`This copy is set aside for another reader`,
      notLendable: NOT_LENDABLE[copy.state],
      withdrawn:
        copy.state === 'withdrawn' && msg`This copy is withdrawn; make it available to lend it`,
      tooManyLoans: overLimit(reader, copy.type, moment),
      hasOverdue:
        moment.policy.blockOnOverdue &&
        reader.openLoans.some(({ dueDate }) => dueDate < moment.today) &&
        msg`${reader.name} has an overdue loan, which must be returned or renewed first`,
    }),
    ...readerRefusals(reader, moment),
  ];
}

/** `available` counts the book's copies on the shelf. A renewal never shortens a loan, even if overridden. */
export function renewalOf(
  { copy, holds }: LockedCopy,
  loan: OutLoan,
  { available, isAtDesk }: { available: number; isAtDesk: boolean },
  reader: ReaderStatus,
  moment: Moment,
): { dueDate: Day; refusals: Refusal[] } {
  const { policy, today } = moment;
  const rule = ruleFor(policy.rules, reader.category, copy.type);
  const { maxRenewals, renewWithinDays } = rule;
  const firstDay = renewWithinDays === null ? today : addDays(loan.dueDate, -renewWithinDays);
  const dueUnder = (dueBy: Day | null): Day =>
    dueDateOf(
      moment,
      later(loan.dueDate, today),
      { loanDays: rule.loanDays, dueBy },
      reader.expiresOn,
    );
  const dueDate = dueUnder(rule.dueBy);
  const refusals = refusalsOf({
    maxRenewals:
      loan.renewals >= maxRenewals &&
      msg`This loan has had all its renewals; the limit is ${maxRenewals}`,
    tooSoon: today < firstDay && msg`This loan can be renewed from ${dayPhrase(firstDay)}`,
    notLendable:
      loan.wasNotForLoan &&
      !isAtDesk &&
      msg`This copy is not for loan, so only the desk can extend it`,
    holdsWaiting:
      !loan.wasNotForLoan &&
      holds.filter((hold) => isActive(hold, today)).length > available &&
      msg`Another reader is waiting for this book`,
    noLaterDate:
      dueDate <= loan.dueDate &&
      (rule.dueBy && dueDate < dueUnder(null)
        ? msg`All loans are due by ${dayPhrase(rule.dueBy)}, so a renewal would give no later date`
        : msg`A renewal would give no later date than ${dayPhrase(loan.dueDate)}, given the card's last day and the loan period`),
  });
  return {
    dueDate: later(dueDate, loan.dueDate),
    refusals: [...refusals, ...readerRefusals(reader, moment)],
  };
}
