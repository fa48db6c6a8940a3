import type { Language } from '../languages/languages.js';
import { msg, type Phrase, toPhrase } from '../languages/phrase.js';

// So that a file which throws needs one import.
export { msg, type Phrase };

/** Every way a request can fail. Clients rely on these statuses and codes. */
export const FAILURES = {
  invalid: { status: 400, code: '0100' },
  unreadable: { status: 400, code: '0101' },
  tooSlow: { status: 408, code: '0101' },
  tooLarge: { status: 413, code: '0102' },
  headersTooLarge: { status: 431, code: '0102' },
  unsupportedType: { status: 415, code: '0103' },
  notFound: { status: 404, code: '0200' },
  noCredential: { status: 401, code: '0300' },
  wrongCredential: { status: 401, code: '0301' },
  tokenExpired: { status: 401, code: '0302' },
  tokenInvalid: { status: 401, code: '0303' },
  tokenRevoked: { status: 401, code: '0304' },
  accountDisabled: { status: 403, code: '0305' },
  otpRequired: { status: 401, code: '0306' },
  emailUnverified: { status: 403, code: '0307' },
  captchaRequired: { status: 401, code: '0308' },
  secondFactorMissing: { status: 403, code: '0309' },
  loginTooOld: { status: 403, code: '0310' },
  passwordExpired: { status: 403, code: '0311' },
  forbidden: { status: 403, code: '0400' },
  conflict: { status: 409, code: '0500' },
  refused: { status: 409, code: '0501' },
  rateLimited: { status: 429, code: '0600' },
  lockedOut: { status: 429, code: '0601' },
  upstreamFailed: { status: 502, code: '0700' },
  unavailable: { status: 503, code: '0701' },
  bug: { status: 500, code: '9999' },
} as const;

export type Failure = keyof typeof FAILURES;

export const MEANINGS: Record<Failure, Phrase> = {
  invalid: msg`A field, parameter or path id is invalid`,
  unreadable: msg`The body cannot be read`,
  tooSlow: msg`The request was sent too slowly`,
  tooLarge: msg`Past a stated size limit`,
  headersTooLarge: msg`The URL and headers must be at most 16 KiB`,
  unsupportedType: msg`Unsupported content type`,
  notFound: msg`No such record`,
  noCredential: msg`Log in, then send the header Authorization: Bearer <token>`,
  wrongCredential: msg`Wrong username, password or one-time code`,
  tokenExpired: msg`The token has expired`,
  tokenInvalid: msg`The token is invalid`,
  tokenRevoked: msg`The token is revoked; log in again`,
  accountDisabled: msg`The account is disabled`,
  otpRequired: msg`A one-time code is required; log in with it as otp, which HTTP Basic cannot`,
  emailUnverified: msg`Verify your e-mail address first; /api/v1/auth/email/resend mails a new token`,
  captchaRequired: msg`Solve a new challenge from /api/v1/auth/captcha and send it as captcha, which HTTP Basic cannot`,
  secondFactorMissing: msg`This account needs a second factor; enrol one at /api/v1/auth/totp/enroll`,
  loginTooOld: msg`This needs a recent login; log in again`,
  passwordExpired: msg`The printed password has expired; reset it`,
  forbidden: msg`Not allowed`,
  conflict: msg`In conflict with what is stored`,
  refused: msg`Refused by the rules; each error names a reason`,
  rateLimited: msg`Too many requests from this address; try again later`,
  lockedOut: msg`Locked out after failed logins; try again later`,
  upstreamFailed: msg`An outside service failed`,
  unavailable: msg`The database is unavailable or overloaded; try again shortly`,
  bug: msg`Something went wrong; quote X-Request-Id when you report it`,
};

export interface Problem<Text = Phrase> {
  message: Text;
  field?: string;
  /** Of a refusal: a name that programs can rely on. */
  reason?: string;
}

interface Details {
  field?: string;
  retryAfterSeconds?: number;
  /** Marks a 403 that a permission would have prevented. */
  lacksPermission?: boolean;
  /** For the log only. */
  cause?: unknown;
}

// Programs read a problem's message as text, so its phrase is kept beside it.
const phrases = new WeakMap<object, Phrase | string>();

function inEnglish(given: Problem<Phrase | string>): Problem<string> {
  const problem = { ...given, message: String(given.message) };
  phrases.set(problem, given.message);
  return problem;
}

export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly code: string;
  readonly problems: Problem<string>[];
  readonly retryAfterSeconds?: number;
  readonly lacksPermission: boolean;

  constructor(
    readonly failure: Failure,
    what: Phrase | string | Problem<Phrase | string>[] = MEANINGS[failure],
    { field, retryAfterSeconds, lacksPermission = false, cause }: Details = {},
  ) {
    const given = Array.isArray(what) ? what : [{ message: what, field }];
    const problems = given.map(inEnglish);
    super(problems.map(({ message }) => message).join('; '), { cause });
    this.status = FAILURES[failure].status;
    this.code = FAILURES[failure].code;
    this.problems = problems;
    this.lacksPermission = lacksPermission;
    this.retryAfterSeconds = retryAfterSeconds ?? (failure === 'unavailable' ? 2 : undefined);
  }
}

export function translateError(error: ApiError, language: Language): ApiError {
  const problems = error.problems.map((one) => ({
    ...one,
    message: toPhrase(phrases.get(one) ?? one.message).in(language),
  }));
  return new ApiError(error.failure, problems, error);
}

/** A tag for each failure, whose text is a `msg`: throw fail.conflict`${name} has books on loan`. */
export const fail = Object.fromEntries(
  Object.keys(FAILURES).map((failure) => [
    failure,
    (...text: Parameters<typeof msg>) => new ApiError(failure as Failure, msg(...text)),
  ]),
) as Record<Failure, (...text: Parameters<typeof msg>) => ApiError>;

export const needsPermission = (action: Phrase, permission: Phrase | string): ApiError =>
  new ApiError(
    'forbidden',
    msg`${action} needs the permission ${permission}`.orPlainly(msg`Your account may not do that`),
    {
      lacksPermission: true,
    },
  );

/** A complaint follows the name of its field, which is never translated. */
export const aboutField = (field: string, complaint: Phrase): Problem => ({
  field,
  message: msg`${field} ${complaint}`,
});

export const invalidField = (field: string, complaint: Phrase): ApiError =>
  new ApiError('invalid', [aboutField(field, complaint)]);
