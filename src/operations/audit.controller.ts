import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Administrative, CurrentUser, Requires } from '../access/decorators.js';
import type { Principal } from '../access/principal.js';
import { Database } from '../core/database/database.js';
import { type Page, PageOf } from '../core/http/page.js';
import { Answers } from '../core/openapi/answers.js';
import { AuditEvent, AuditQuery } from './audit.dto.js';
import { readAuditTrail } from './read-audit-trail.js';

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/audit')
export class AuditController {
  constructor(private readonly database: Database) {}

  @Get()
  @Requires('audit:read')
  @Answers('Read the audit trail, newest first', { type: PageOf(AuditEvent) })
  list(@Query() query: AuditQuery, @CurrentUser() user: Principal): Promise<Page<AuditEvent>> {
    return readAuditTrail(this.database, query, user);
  }
}
