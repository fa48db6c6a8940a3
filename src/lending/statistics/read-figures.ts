import type { Database } from '../../core/database/database.js';
import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import { addDays, type Day } from '../policy/days.js';
import type { Moment } from '../policy/policy.service.js';
import { IN_STOCK } from '../records/copy-fields.js';
import type { FeeKind } from '../records/fee.entity.js';
import type { Figures, LendingFigures, MoneyFigures, PresentFigures } from './figures.dto.js';

const IS_GONE = fragment`state IN ('missing', 'lost')`;

const presentFigures = (today: Day) => sql<PresentFigures>`
  SELECT count(DISTINCT book_id) FILTER (WHERE ${IN_STOCK}) AS books, count(*) FILTER (WHERE ${IN_STOCK}) AS copies,
    coalesce(sum(price) FILTER (WHERE ${IN_STOCK}), 0) AS value, count(*) FILTER (WHERE state = 'onLoan') AS "onLoan",
    count(*) FILTER (WHERE ${IS_GONE}) AS "missingOrLost", coalesce(sum(price) FILTER (WHERE ${IS_GONE}), 0) AS "valueMissingOrLost",
    count(*) FILTER (WHERE state = 'withdrawn') AS withdrawn, (SELECT count(*) FROM readers WHERE left_at IS NULL) AS readers,
    (SELECT count(*) FROM loans WHERE state = 'open' AND due_date < ${today}) AS overdue,
    (SELECT coalesce(sum(balance), 0)::bigint FROM (SELECT sum(amount) AS balance FROM fees GROUP BY reader_id) owing WHERE balance > 0) AS owed
  FROM copies /* not null: readers, overdue, owed */`;

export async function readFigures(
  database: Database,
  { calendar, today }: Moment,
  from: Day,
  to: Day,
): Promise<Figures> {
  const [start, end] = [calendar.startOf(from), calendar.startOf(addDays(to, 1))];
  const lending = await sql<LendingFigures>`
    SELECT count(*) AS loans, coalesce(sum(renewals), 0) AS renewals, count(*) FILTER (WHERE state = 'lost') AS lost,
      count(DISTINCT book_id) AS "booksLent",
      (SELECT count(*) FROM holds WHERE placed_at >= ${start} AND placed_at < ${end}) AS "holdsPlaced",
      (SELECT count(*) FROM copies WHERE added_on BETWEEN ${from} AND ${to}) AS "copiesAdded"
    FROM loans WHERE loaned_on BETWEEN ${from} AND ${to} /* not null: holdsPlaced, copiesAdded */`.one(
    database,
  );
  const sumOf = (kinds: FeeKind[]): Fragment =>
    fragment`coalesce(sum(amount) FILTER (WHERE kind = ANY(${kinds})), 0)::bigint`;
  const money = await sql<MoneyFigures>`
    SELECT ${sumOf(['overdue', 'lost', 'charge', 'reversal'])} AS charged, -${sumOf(['payment'])} AS paid,
      -${sumOf(['waiver'])} AS waived, ${sumOf(['refund'])} AS refunded
    FROM (SELECT kind, amount FROM fees WHERE at >= ${start} AND at < ${end}
      UNION ALL SELECT kind, amount FROM fee_totals WHERE day BETWEEN ${from} AND ${to}) entries`.one(
    database,
  );
  return { from, to, lending, money, now: await presentFigures(today).one(database) };
}
