import { Injectable } from '@nestjs/common';
import type { Caller } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { allOf, countOf, fragment, sql } from '../../core/database/sql.js';
import { invalidField } from '../../core/errors/api-error.js';
import { dayPhrase, msg } from '../../core/languages/phrase.js';
import { MAX_LISTED } from '../../imports/tally.js';
import { settingDueDate } from '../circulation/loan-state.js';
import { IS_STANDING_FINE } from '../circulation/out-loan.js';
import { type Action, Desk } from '../desk/desk.js';
import { lockBooksOf } from '../desk/locks.js';
import { type Day, daysBetween } from '../policy/days.js';
import type { Loan } from '../records/loans.dto.js';
import { assertWithinReach } from './due-date.js';
import type { ChangeLoan, ExtendedLoans, ExtendLoans, LeftOutLoan } from './due-dates.dto.js';
import { findLoan, isOfGroup } from './loan-lists.js';
import { lockOpenLoan } from './lock-open-loan.js';

/** An earlier due date would have those days fined twice. */
async function assertNotFinedSince(
  { tx, calendar }: Action,
  loanId: string,
  dueDate: Day,
): Promise<void> {
  const { at } = await sql<{ at: Date | null }>`
    SELECT max(at) AS at FROM fees WHERE loan_id = ${loanId} AND ${IS_STANDING_FINE}`.one(tx);
  const finedUpTo = at && calendar.dayOf(at);
  if (finedUpTo && dueDate < finedUpTo)
    throw invalidField(
      'dueDate',
      msg`must not be before ${dayPhrase(finedUpTo)}, since the loan was fined up to then`,
    );
}

@Injectable()
export class DueDatesService {
  constructor(private readonly desk: Desk) {}

  change(id: string, { dueDate }: ChangeLoan, { user, actor }: Caller): Promise<Loan> {
    return this.desk.act(async (action) => {
      assertWithinReach(action.today, dueDate);
      const [, loan] = await lockOpenLoan(action, id, user);
      if (dueDate !== loan.dueDate) {
        await assertNotFinedSince(action, id, dueDate);
        await sql`UPDATE loans SET ${settingDueDate(dueDate)} WHERE id = ${id}`.run(action.tx);
        await audit(action.tx, 'loan.due_date_changed', actor, id, {
          days: daysBetween(loan.dueDate, dueDate),
        });
      }
      return findLoan(action, id, user);
    });
  }

  extend(
    { dueFrom, dueTo, group, dueDate, dryRun }: ExtendLoans,
    actor: Actor,
  ): Promise<ExtendedLoans> {
    if (dueTo < dueFrom) throw invalidField('dueTo', msg`must not be before ${dayPhrase(dueFrom)}`);
    const asked = allOf(
      fragment`state = 'open' AND due_date BETWEEN ${dueFrom} AND ${dueTo}`,
      group && isOfGroup(group),
    );
    const sooner = fragment`${asked} AND due_date < ${dueDate}`;
    return this.desk.act(async ({ tx, today }) => {
      assertWithinReach(today, dueDate);
      if (!dryRun) await lockBooksOf(tx, fragment`SELECT book_id FROM loans WHERE ${sooner}`);
      const leftOut = await sql<LeftOutLoan>`
        SELECT id AS "loanId", (SELECT barcode FROM copies WHERE id = copy_id) /* not null: barcode */, 'dueNoSooner' AS reason
        FROM loans WHERE ${asked} AND due_date >= ${dueDate} ORDER BY id LIMIT ${MAX_LISTED}`.rows(
        tx,
      );
      if (dryRun) return { moved: await countOf(tx, fragment`loans WHERE ${sooner}`), leftOut };
      const moved = await sql`UPDATE loans SET ${settingDueDate(dueDate)} WHERE ${sooner}`.run(tx);
      if (moved > 0)
        await audit(tx, 'loans.extended', actor, undefined, {
          count: moved,
          dueFrom,
          dueTo,
          dueDate,
        });
      return { moved, leftOut };
    });
  }
}
