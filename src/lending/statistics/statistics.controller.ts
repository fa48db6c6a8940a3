import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../core/database/database.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { dayPhrase } from '../../core/languages/phrase.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { addDays } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import { readStatistics } from './read-statistics.js';
import { Period, Statistics } from './statistics.dto.js';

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
    if (from > to) throw invalidField('from', msg`must not be after ${dayPhrase(to)}`);
    return readStatistics(this.database, from, to);
  }
}
