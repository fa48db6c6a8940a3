import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../core/database/database.js';
import { invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { addDays } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import { Period, Statistics } from './statistics.dto.js';

const IN_PERIOD = 'FROM loans WHERE loaned_on BETWEEN $1 AND $2';

const BY_MONTH = `
  SELECT to_char(loaned_on, 'YYYY-MM') AS month, sum(loans)::bigint AS loans
  FROM (SELECT loaned_on, count(*) AS loans ${IN_PERIOD} GROUP BY 1) days GROUP BY 1 ORDER BY 1`;

// 5b and 5B are one class.
const BY_GROUP = `
  SELECT min(group_name COLLATE "C") AS group, sum(loans)::bigint AS loans
  FROM (SELECT group_name, count(*) AS loans ${IN_PERIOD} GROUP BY 1) spellings
  GROUP BY lower(group_name) ORDER BY 2 DESC, 1 LIMIT 1000`;

const topBooks = (count: string, source: string): string => `
  SELECT book_id AS "bookId", title, ${count}
  FROM (SELECT book_id, count(*) AS ${count} ${source} AND book_id IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 20) top
  JOIN books ON books.id = book_id ORDER BY 3 DESC, 1`;

@ApiTags('Loans')
@Controller('api/v1/lending/statistics')
export class StatisticsController {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  @Get()
  @DeskOnly()
  @Answers('Loans by month and by group, the most borrowed books, and the longest queues', {
    type: Statistics,
  })
  async read(@Query() period: Period): Promise<Statistics> {
    const to = period.to ?? (await this.policy.moment()).today;
    const from = period.from ?? addDays(to, -364);
    if (from > to) throw invalidField('from', msg`must not be after ${to}`);
    const { database } = this;
    const byMonth = await database.rows<Statistics['byMonth'][0]>(BY_MONTH, [from, to]);
    return {
      from,
      to,
      loans: byMonth.reduce((sum, { loans }) => sum + loans, 0),
      byMonth,
      byGroup: await database.rows(BY_GROUP, [from, to]),
      mostBorrowed: await database.rows(topBooks('loans', IN_PERIOD), [from, to]),
      longestQueues: await database.rows(
        topBooks('holds', `FROM holds WHERE closed_at IS NULL AND state = 'queued'`),
      ),
    };
  }
}
