import { Body, Controller, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller } from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { DryRun, withDryRun } from '../desk/dry-run.js';
import { Loan } from '../records/loans.dto.js';
import { ChangeLoan, ExtendedLoans, ExtendLoans } from './due-dates.dto.js';
import { DueDatesService } from './due-dates.service.js';

@ApiTags('Loans')
@Controller('api/v1/loans')
export class DueDatesController {
  constructor(private readonly dueDates: DueDatesService) {}

  @Patch(':id')
  @DeskOnly()
  @Answers("Change a loan's due date", { type: Loan, errors: ['notFound', 'refused'] })
  change(
    @Id() id: string,
    @Body() body: ChangeLoan,
    @CurrentCaller() caller: Caller,
  ): Promise<Loan> {
    return this.dueDates.change(id, body, caller);
  }

  @Post('extend')
  @DeskOnly()
  @Answers('Move the due dates that fall in a closure or a school trip', {
    type: ExtendedLoans,
    description: 'It never shortens a loan.',
  })
  extend(
    @Body() body: ExtendLoans,
    @Query() query: DryRun,
    @CurrentActor() actor: Actor,
  ): Promise<ExtendedLoans> {
    return this.dueDates.extend(withDryRun(body, query), actor);
  }
}
