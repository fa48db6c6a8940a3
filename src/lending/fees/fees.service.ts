import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { fragment, sql } from '../../core/database/sql.js';
import { ApiError, msg } from '../../core/errors/api-error.js';
import { type Page, type PageQuery, readPage } from '../../core/http/page.js';
import { enterFee, FEE_COLUMNS } from '../circulation/enter-fee.js';
import { lockReaderStatus, type ReaderStatus } from '../circulation/reader-status.js';
import { type Action, Desk } from '../desk/desk.js';
import { once } from '../desk/idempotency.js';
import { moneyPhrase } from '../money.js';
import { ReaderLists } from '../readers/reader-lists.js';
import type { EnterFee, Fee } from '../records/fees.dto.js';

/** A refund hands back money that was paid, whether it has become a credit or was entered by mistake. */
async function mostFor(
  { tx }: Action,
  { kind }: EnterFee,
  { id, balance }: ReaderStatus,
): Promise<number> {
  if (kind === 'charge') return Infinity;
  if (kind !== 'refund') return Math.max(0, balance);
  const { paid } = await sql<{ paid: number }>`
    SELECT coalesce(-sum(amount), 0)::bigint AS paid
    FROM fees WHERE reader_id = ${id} AND kind IN ('payment', 'refund')`.one(tx);
  return Math.max(0, paid);
}

@Injectable()
export class FeesService {
  constructor(
    private readonly database: Database,
    private readonly desk: Desk,
    private readonly readers: ReaderLists,
  ) {}

  async list(readerId: string, query: PageQuery, user: Principal): Promise<Page<Fee>> {
    await this.readers.find(readerId, user);
    const where = fragment`reader_id = ${readerId}`;
    return readPage(this.database, query, { table: fragment`fees`, columns: FEE_COLUMNS, where });
  }

  enter(readerId: string, body: EnterFee, actor: Actor, key?: string): Promise<Fee> {
    const { kind, amount } = body;
    return this.desk.act((action) =>
      once(action, key, { readerId, body }, async () => {
        const reader = await lockReaderStatus(action, readerId);
        const most = await mostFor(action, body, reader);
        if (amount > most) {
          const sum = moneyPhrase(most, action.policy);
          const message =
            kind === 'refund'
              ? msg`Only ${sum} can be refunded to ${reader.name}`
              : msg`Only ${sum} is owed by ${reader.name}`;
          throw new ApiError('conflict', message, { field: 'amount' });
        }
        await audit(action.tx, 'fee.entered', actor, readerId, { kind, amount });
        return enterFee(action, readerId, body);
      }),
    );
  }
}
