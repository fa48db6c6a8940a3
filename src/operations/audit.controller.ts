import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Administrative, Requires } from '../access/decorators.js';
import { AuditEventEntity } from '../core/audit/audit-event.entity.js';
import { Database } from '../core/database/database.js';
import { offsetOf, type Page, PageOf, toPage } from '../core/http/page.js';
import { Answers } from '../core/openapi/answers.js';
import { AuditEvent, AuditQuery } from './audit.dto.js';

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/audit')
export class AuditController {
  constructor(private readonly database: Database) {}

  @Get()
  @Requires('audit:read')
  @Answers('Read the audit trail, newest first', { type: PageOf(AuditEvent) })
  async list(@Query() query: AuditQuery): Promise<Page<AuditEvent>> {
    const { action, actorId, from, to } = query;
    const select = this.database.manager.createQueryBuilder(AuditEventEntity, 'event');
    if (action) select.andWhere({ action });
    if (actorId) select.andWhere({ actorId });
    if (from) select.andWhere('event.at >= :from', { from: new Date(from) });
    if (to)
      select.andWhere('event.at <= :to', {
        to: new Date(to.includes('T') ? to : `${to}T23:59:59.999Z`),
      });
    const [events, total] = await select
      .orderBy('event.id', 'DESC')
      .offset(offsetOf(query))
      .limit(query.size)
      .getManyAndCount();
    const records = events.map(({ id, at, action, actorId, targetId, ip, requestId, details }) => ({
      id,
      at,
      action,
      actorId,
      targetId,
      ip,
      requestId,
      details,
    }));
    return toPage(records, total, query);
  }
}
