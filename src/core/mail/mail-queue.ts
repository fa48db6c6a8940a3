import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { Clock } from '../clock.js';
import { sql } from '../database/sql.js';
import { ApiError, msg } from '../errors/api-error.js';
import { sha256 } from '../text/secrets.js';
import { Composers } from './composers.js';
import { MailTransport } from './mail-transport.js';
import { QueuedMailEntity } from './queued-mail.entity.js';

const KEY_LIFE_MS = 366 * 86_400_000;

export interface MailOrder {
  /** Names the method, marked with `@Composes()`, that will write it. */
  kind: string;
  /** With no address, nothing is queued. */
  to: string | null;
  /** Stored as JSON, so it should hold ids and no secrets. */
  payload?: object;
  /** By `Clock`. */
  sendAt?: Date;
  /** Of the mails of one kind with one key, only the first is queued, until a year after its time. */
  key?: string;
  /** The mail is dropped if this account is deleted. */
  userId?: string;
  /** Goes before all mails that are not urgent. For one that somebody is waiting for. */
  urgent?: boolean;
}

/** Mail is queued with the change that causes it, and sent by whichever instance gets to it first. */
@Injectable()
export class MailQueue {
  constructor(
    private readonly transport: MailTransport,
    private readonly composers: Composers,
    private readonly clock: Clock,
  ) {}

  /** For the routes that exist to send mail. */
  demandTransport(): void {
    if (!this.transport.isAvailable) {
      throw new ApiError(
        'unavailable',
        msg`This service cannot send mail until SMTP_URL is set`.orPlainly(
          msg`The library sends no mail`,
        ),
        {
          retryAfterSeconds: 3600,
        },
      );
    }
  }

  /** Resolves to whether the mail was queued. */
  async add(tx: EntityManager, order: MailOrder): Promise<boolean> {
    const { kind, to, payload, sendAt, userId, urgent } = order;
    if (!this.composers.kinds.includes(kind))
      throw new Error(`No method is marked with @Composes('${kind}')`);
    if (!to || !this.transport.isAvailable || !(await this.claimKey(tx, order))) return false;
    await tx.insert(QueuedMailEntity, {
      id: uuid(),
      kind,
      recipient: to,
      payload,
      sendAt,
      userId,
      urgent,
    });
    return true;
  }

  private async claimKey(tx: EntityManager, { kind, key, sendAt }: MailOrder): Promise<boolean> {
    if (key === undefined) return true;
    const from = Math.max(this.clock.now(), sendAt?.getTime() ?? 0);
    const [digest, expiresAt] = [sha256(JSON.stringify([kind, key])), new Date(from + KEY_LIFE_MS)];
    return (
      (await sql`INSERT INTO mail_keys VALUES (${digest}, ${expiresAt})
        ON CONFLICT DO NOTHING`.run(tx)) > 0
    );
  }
}
