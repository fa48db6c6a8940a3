import { Body, Controller, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { MAX_IDS } from '../../core/http/validation/ids-field.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { DryRun, withDryRun } from '../desk/dry-run.js';
import { ChangeCopies, ChangedRecords, ChangeReaders } from './bulk.dto.js';
import { BulkService } from './bulk.service.js';

const description = `Up to ${MAX_IDS}. A field that is left out stays, and null clears it.`;

@Controller('api/v1')
export class BulkController {
  constructor(private readonly bulk: BulkService) {}

  @ApiTags('Readers')
  @Post('readers/change')
  @DeskOnly()
  @Answers('Change many readers at once', { type: ChangedRecords, description })
  changeReaders(
    @Body() body: ChangeReaders,
    @Query() query: DryRun,
    @CurrentActor() actor: Actor,
  ): Promise<ChangedRecords> {
    return this.bulk.changeReaders(withDryRun(body, query), actor);
  }

  @ApiTags('Copies')
  @Post('copies/change')
  @DeskOnly()
  @Answers('Change or withdraw many copies at once', { type: ChangedRecords, description })
  changeCopies(
    @Body() body: ChangeCopies,
    @Query() query: DryRun,
    @CurrentActor() actor: Actor,
  ): Promise<ChangedRecords> {
    return this.bulk.changeCopies(withDryRun(body, query), actor);
  }
}
