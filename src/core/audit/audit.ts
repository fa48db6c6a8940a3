import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { nowIn } from '../clock.js';
import { originOf, requestOf, type RequestOrigin } from '../http/params.js';
import { AuditEventEntity } from './audit-event.entity.js';

const declaredActions = new Set<string>();

export function allowAuditActions(actions: string[]): void {
  for (const action of actions) declaredActions.add(action);
}

/** Who did it, and from where. Empty for the command line and for start-up. */
export interface Actor extends RequestOrigin {
  actorId?: string;
  apiKeyId?: string;
}

export const actorOf = (request: FastifyRequest): Actor => ({
  ...originOf(request),
  actorId: request.user?.id,
  apiKeyId: request.user?.apiKeyId,
});

export const CurrentActor = createParamDecorator((_: unknown, context) =>
  actorOf(requestOf(context)),
);

/** Takes the change's own transaction, so that neither is stored without the other. */
export async function audit(
  tx: EntityManager,
  action: string,
  { actorId, apiKeyId, ip, requestId }: Actor,
  targetId?: string,
  details?: object,
): Promise<void> {
  if (!declaredActions.has(action))
    throw new Error(`No @Feature() declares the audit action ${action}`);
  await tx.insert(AuditEventEntity, {
    id: uuid(),
    at: nowIn(tx),
    action,
    actorId,
    targetId,
    ip,
    requestId,
    details: apiKeyId ? { ...details, apiKeyId } : details,
  });
}
