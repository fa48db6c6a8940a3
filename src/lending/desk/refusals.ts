import { type Caller, demand } from '../../access/principal.js';
import { audit } from '../../core/audit/audit.js';
import { ApiError, msg, type Phrase } from '../../core/errors/api-error.js';
import { ListField } from '../../core/http/validation/fields.js';
import type { Action } from './desk.js';

const FINAL = ['withdrawn', 'alreadyHeld', 'noCopies', 'notOpen', 'readerLeft'] as const;
const REASONS = [
  ...['onLoan', 'heldForOther', 'notLendable', 'tooManyLoans', 'hasOverdue'],
  ...['maxRenewals', 'holdsWaiting', 'noLaterDate', 'tooSoon', 'alreadyBorrowed', 'tooManyHolds'],
  ...['readerBlocked', 'readerExpired', 'owesFees'],
  ...FINAL,
] as const;

export type Reason = (typeof REASONS)[number];

export interface Refusal {
  reason: Reason;
  message: Phrase;
}

/** For each reason, its sentence if it applies. */
export function refusalsOf(sentences: Partial<Record<Reason, Phrase | false | null>>): Refusal[] {
  return Object.entries(sentences).flatMap(([reason, message]) =>
    message ? [{ reason: reason as Reason, message }] : [],
  );
}

export const refusal = (reason: Reason, message: Phrase): ApiError =>
  new ApiError('refused', [{ reason, message }]);

export class Overridable {
  @ListField({
    optional: true,
    example: [],
    max: REASONS.length,
    items: { enum: REASONS },
    accepts: (reason) => REASONS.includes(reason as Reason),
    of: msg`of these: ${REASONS.join(', ')}`,
    description: `Reasons to let pass, for lending:desk. These never pass: ${FINAL.join(', ')}`,
  })
  override?: Reason[] | null;
}

export function demandMayOverride({ override }: Overridable, { user }: Caller): void {
  if (override?.length) demand(user, 'lending:desk', msg`Overriding a refusal`);
}

/** Throws, unless every refusal is overridden. */
export function refuseUnlessOverridden(refusals: Refusal[], { override }: Overridable): void {
  const remaining = refusals.filter(
    ({ reason }) => !override?.includes(reason) || FINAL.some((final) => final === reason),
  );
  if (remaining.length > 0) throw new ApiError('refused', remaining);
}

/** Names the loan or hold and never the reader, so that it ties nobody to a book once that record has lost its reader. */
export async function auditOverrides(
  { tx }: Action,
  refusals: Refusal[],
  { actor }: Caller,
  recordId: string,
): Promise<void> {
  const reasons = refusals.map(({ reason }) => reason);
  if (reasons.length > 0) await audit(tx, 'lending.overridden', actor, recordId, { reasons });
}
