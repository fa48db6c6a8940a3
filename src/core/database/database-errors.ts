import { ApiError, fail, type Phrase } from '../errors/api-error.js';
import { codeOf, reasonOf } from '../errors/operator-error.js';

export type ConstraintErrors = Record<string, () => ApiError>;

const byConstraint = new Map<string, () => ApiError>();

export function explainConstraints(errors: ConstraintErrors): void {
  for (const [name, error] of Object.entries(errors)) byConstraint.set(name, error);
}

/** For a unique constraint: 409, with this message about this field. */
export const taken = (field: string, message: Phrase | string) => (): ApiError =>
  new ApiError('conflict', message, { field });

const NUL_IN_TEXT = ['22021', '22P05'];
// Connection, login, resource, shutdown, time-out, deadlock and read-only states, and socket errors.
const OUTAGE_CODE =
  /^(08|28|3D|40|53|55P03|57|58|25006|25P03|E(CONN|PIPE|TIMEDOUT|HOST|NET|NOTFOUND|AI_))/;
const OUTAGE_MESSAGE =
  /Connection terminated|timeout exceeded when trying|not queryable|already released/i;

/** What a database error means to the client, unless it is a bug. */
export function fromDatabaseError(error: unknown): ApiError | undefined {
  const { constraint = '' } = (error ?? {}) as { constraint?: string };
  const violation = byConstraint.get(constraint);
  if (violation) return violation();
  if (NUL_IN_TEXT.includes(codeOf(error) ?? ''))
    return fail.invalid`Text must not hold NUL characters`;
  if (OUTAGE_CODE.test(codeOf(error) ?? '') || OUTAGE_MESSAGE.test(reasonOf(error))) {
    return new ApiError('unavailable', undefined, { cause: error });
  }
  return undefined;
}
