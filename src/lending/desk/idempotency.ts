import { createParamDecorator } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import { Column, Entity, ForeignKey, Index, MoreThan, PrimaryColumn } from 'typeorm';
import { lock } from '../../core/database/locks.js';
import { fail, invalidField, msg } from '../../core/errors/api-error.js';
import { requestOf } from '../../core/http/params.js';
import { sha256 } from '../../core/text/secrets.js';
import type { Action } from './desk.js';

const HEADER = 'Idempotency-Key';
const KEY = /^[ -~]{1,255}$/;
const LIFE_MS = 24 * 3_600_000;

@Entity('idempotency_records')
@Index('idempotency_records_by_expiry', ['expiresAt'])
@Index('idempotency_records_by_loan', ['loanId'])
@Index('idempotency_records_by_reader', ['readerId'])
export class IdempotencyRecordEntity {
  /** Of the account and its key. */
  @PrimaryColumn('text') digest!: string;
  /** A digest of what was asked. */
  @Column('text') request!: string;
  /** The record goes when this loan loses its reader. */
  @Column('uuid', { nullable: true }) loanId!: string | null;
  /** Of a fee entry, whose note is in the answer. */
  @Column('uuid', { nullable: true })
  @ForeignKey('readers', { name: 'idempotency_records_reader_fk', onDelete: 'CASCADE' })
  readerId!: string | null;
  /** JSON. */
  @Column('text', { nullable: true }) answer!: string | null;
  @Column('timestamptz') expiresAt!: Date;
}

export const TakesIdempotencyKey = (): MethodDecorator =>
  ApiHeader({
    name: HEADER,
    required: false,
    description: 'A repeat within 24 hours gets the first answer, and does nothing',
  });

/** The key, as a digest that is the calling account's alone. */
export const IdempotencyKey = createParamDecorator((_: unknown, context) => {
  const { headers, user } = requestOf(context);
  const key = headers[HEADER.toLowerCase()]?.toString();
  if (key === undefined) return undefined;
  if (!KEY.test(key)) throw invalidField(HEADER, msg`must be 1 to 255 printable ASCII characters`);
  return sha256(JSON.stringify([user?.id, key]));
});

/** Does the work once for a key. A parallel repeat waits for the first; a refusal is not remembered. */
export async function once<T>(
  { tx, now }: Action,
  digest: string | undefined,
  asked: { loanId?: string; readerId?: string; body: object },
  work: () => Promise<T>,
): Promise<T> {
  if (!digest) return work();
  const request = sha256(JSON.stringify(asked));
  // The row itself is written last: whoever deletes it holds its reader's lock, which the work needs.
  await lock(tx, `idempotency ${digest}`);
  const first = await tx.findOneBy(IdempotencyRecordEntity, { digest, expiresAt: MoreThan(now) });
  if (first?.request === request) return JSON.parse(first.answer ?? '') as T;
  if (first)
    throw fail.conflict`That ${HEADER} was used for another request; make a new one for each`;
  const answer = await work();
  const { loanId = null, readerId = null } = asked;
  const expiresAt = new Date(now.getTime() + LIFE_MS);
  const record = { digest, request, loanId, readerId, answer: JSON.stringify(answer), expiresAt };
  await tx.upsert(IdempotencyRecordEntity, record, ['digest']);
  return answer;
}
