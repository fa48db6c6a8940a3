import type { Database } from '../../core/database/database.js';
import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import type { Day } from '../policy/days.js';
import type {
  BorrowedBook,
  GroupCount,
  MonthCount,
  Statistics,
  WantedBook,
} from './statistics.dto.js';

const topBooks = <Row>(count: Fragment, source: Fragment) => sql<Row>`
  SELECT book_id AS "bookId" /* not null */, title, ${count}
  FROM (SELECT book_id, count(*) AS ${count} ${source} AND book_id IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 20) top
  JOIN books ON books.id = book_id ORDER BY 3 DESC, 1`;

export async function readStatistics(database: Database, from: Day, to: Day): Promise<Statistics> {
  const inPeriod = fragment`FROM loans WHERE loaned_on BETWEEN ${from} AND ${to}`;
  const queued = fragment`FROM holds WHERE closed_at IS NULL AND state = 'queued'`;
  const byMonth = await sql<MonthCount>`
    SELECT to_char(loaned_on, 'YYYY-MM') AS month /* not null */, sum(loans)::bigint AS loans /* not null */
    FROM (SELECT loaned_on, count(*) AS loans ${inPeriod} GROUP BY 1) days
    GROUP BY 1 ORDER BY 1`.rows(database);
  // 5b and 5B are one class.
  const byGroup = await sql<GroupCount>`
    SELECT min(group_name COLLATE "C") AS group, sum(loans)::bigint AS loans /* not null */
    FROM (SELECT group_name, count(*) AS loans ${inPeriod} GROUP BY 1) spellings
    GROUP BY lower(group_name) ORDER BY 2 DESC, 1 LIMIT 1000`.rows(database);
  const mostBorrowed = await topBooks<BorrowedBook>(fragment`loans`, inPeriod).rows(database);
  const longestQueues = await topBooks<WantedBook>(fragment`holds`, queued).rows(database);
  const loans = byMonth.reduce((sum, month) => sum + month.loans, 0);
  return { from, to, loans, byMonth, byGroup, mostBorrowed, longestQueues };
}
