import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../core/database/database.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { dayPhrase } from '../../core/languages/phrase.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { addDays, type Day } from '../policy/days.js';
import { type Moment, PolicyService } from '../policy/policy.service.js';
import { Figures } from './figures.dto.js';
import { readFigures } from './read-figures.js';
import { readStatistics } from './read-statistics.js';
import { Period, Statistics } from './statistics.dto.js';

function daysOf(period: Period, { today }: Moment): { from: Day; to: Day } {
  const to = period.to ?? today;
  const from = period.from ?? addDays(to, -364);
  if (from > to) throw invalidField('from', msg`must not be after ${dayPhrase(to)}`);
  return { from, to };
}

@ApiTags('Loans')
@Controller('api/v1/lending')
export class StatisticsController {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  @Get('statistics')
  @DeskOnly()
  @Answers('Loans by month and by group, the most borrowed books, and the longest queues', {
    type: Statistics,
  })
  async read(@Query() period: Period): Promise<Statistics> {
    const { from, to } = daysOf(period, await this.policy.moment());
    return readStatistics(this.database, from, to);
  }

  @Get('figures')
  @DeskOnly()
  @Answers("A period's lending and money, and the stock, for a yearly report", { type: Figures })
  async figures(@Query() period: Period): Promise<Figures> {
    const moment = await this.policy.moment();
    const { from, to } = daysOf(period, moment);
    return readFigures(this.database, moment, from, to);
  }
}
