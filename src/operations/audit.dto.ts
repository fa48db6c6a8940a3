import { ApiProperty } from '@nestjs/swagger';
import { PageQuery } from '../core/http/page.js';
import { Nullable } from '../core/http/reply-fields.js';
import { TextField, UuidField } from '../core/http/validation/fields.js';
import { InstantField } from '../core/http/validation/time-fields.js';
import { AUDIT_ACTION_FORMAT } from '../core/openapi/declared-values.js';

export class AuditQuery extends PageQuery {
  @TextField({ max: 64, optional: true, format: AUDIT_ACTION_FORMAT })
  action?: string | null;

  @UuidField({ optional: true })
  actorId?: string | null;

  @InstantField('From this time, or from the start of this day in UTC')
  from?: string | null;

  @InstantField('Up to this time, or to the end of this day in UTC')
  to?: string | null;
}

export class AuditEvent {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() at!: Date;
  @ApiProperty({ example: 'login.succeeded' }) action!: string;
  @Nullable({ format: 'uuid' }) actorId!: string | null;
  @Nullable({ description: 'A user id, role name or key id' }) targetId!: string | null;
  @Nullable({ description: 'The username now, for a caller with users:read:any' }) actorName!:
    string | null;
  @Nullable({ description: "Likewise; or a reader's name, for a caller with lending:desk" })
  targetName!: string | null;
  @Nullable() ip!: string | null;
  @Nullable() requestId!: string | null;
  @Nullable({ type: 'object', additionalProperties: true }) details!: object | null;
}
