import type { EntityManager } from 'typeorm';
import { sql } from '../../core/database/sql.js';
import type { Debt } from '../../lending/circulation/ledger.js';
import { readDebts } from '../../lending/circulation/read-debts.js';
import { DISPUTED_CURRENCIES, formatMoney } from '../../lending/money.js';
import type { Moment } from '../../lending/policy/policy.service.js';
import { BALANCE } from '../../lending/records/reader-fields.js';
import { type Finding, type Person, who } from './finding.js';

/** By loan, when the copy came back, for renewed loans that were not overdue then. */
async function punctualReturns(
  tx: EntityManager,
  { calendar }: Moment,
): Promise<Map<string, string>> {
  const loans = await sql<{ id: string; returnedAt: Date; dueDate: string }>`
    SELECT id, returned_at AS "returnedAt" /* not null */, due_date AS "dueDate" FROM loans
     WHERE renewals > 0 AND id IN (SELECT loan_id FROM fees
       WHERE kind = 'overdue' AND at > returned_at AND fees.due_date IS NULL)`.rows(tx);
  return new Map(
    loans.flatMap(({ id, returnedAt, dueDate }) => {
      const day = calendar.dayOf(returnedAt);
      return day <= dueDate ? [[id, day] as const] : [];
    }),
  );
}

export async function moneyFindings(tx: EntityManager, moment: Moment): Promise<Finding[]> {
  const { policy, calendar } = moment;
  const readers = await sql<Person & { id: string; balance: number }>`
    SELECT id, name, card, ${BALANCE} AS balance /* not null */ FROM readers
     WHERE id IN (SELECT reader_id FROM fees WHERE kind IN ('lost', 'overdue')) ORDER BY id`.rows(
    tx,
  );
  const ledgers = await readDebts(
    tx,
    readers.map(({ id }) => id),
  );
  const backOn = await punctualReturns(tx, moment);
  /** `amountOf` gives nothing for a debt that is in order. */
  const cases = (amountOf: (debt: Debt, later: Debt[]) => number | false): string[] =>
    readers.flatMap((reader) =>
      (ledgers.get(reader.id) ?? []).flatMap((debt, at, debts) => {
        const amount = amountOf(debt, debts.slice(at + 1));
        return amount
          ? `${who(reader)}: ${formatMoney(amount, policy)}, entered on ${calendar.dayOf(debt.at)}; the balance is ${formatMoney(reader.balance, policy)}`
          : [];
      }),
    );

  return [
    {
      heading:
        'Credited for a lost copy, though its price was waived and not paid. A charge of this amount takes that back; if the credit was spent or paid out, the reader then owes it.',
      cases: cases(
        ({ net }, later) =>
          net < 0 &&
          !later.some(({ kind, amount }) => kind === 'charge' && amount === -net) &&
          -net,
      ),
    },
    {
      heading:
        'Owes for a lost copy whose loan is forgotten, so its return credits nobody. Waive this if the copy is back.',
      cases: cases(({ kind, loanId, owed }) => kind === 'lost' && !loanId && owed),
    },
    {
      heading:
        'Fined at a renewal, though the copy had come back before. Waive what is for the days since.',
      cases: cases(({ kind, loanId, at, amount, net }) => {
        const day = backOn.get(loanId ?? '');
        return (
          kind === 'overdue' &&
          day !== undefined &&
          day < calendar.dayOf(at) &&
          net === amount &&
          amount
        );
      }),
    },
    {
      heading:
        "Versions of Node.js disagree on this currency's decimals. If prices read wrong, set the policy's currencyDigits.",
      cases: DISPUTED_CURRENCIES.includes(policy.currency)
        ? [`A stored 45000 reads as ${formatMoney(45_000, policy)}`]
        : [],
    },
  ];
}
