// What a program that builds on this package may rely on; see docs/extending.md.
export {
  Authenticated,
  CurrentUser,
  OpenToKeys,
  OptionalUser,
  Public,
  Requires,
  RequiresAny,
  RequiresClaims,
} from './access/decorators.js';
export type { Permission } from './access/permissions.js';
export type { Principal } from './access/principal.js';
export { runCommand } from './cli/run.js';
export { type Actor, audit, CurrentActor } from './core/audit/audit.js';
export { taken } from './core/database/database-errors.js';
export { Database } from './core/database/database.js';
export { lock } from './core/database/locks.js';
export { Feature, type FeatureDeclaration } from './core/features/feature.js';
export { Job, type JobRun } from './core/jobs/job.js';
export { Composes, type QueuedMail } from './core/mail/composers.js';
export { type MailOrder, MailQueue } from './core/mail/mail-queue.js';
export type { Message } from './core/mail/mail-transport.js';
export { readPlainTable as readTable } from './formats/tables/read-plain-table.js';
export { msg, type Phrase } from './core/languages/phrase.js';
export { Settings } from './core/config/settings.js';
export { type AppOptions, createApp } from './create-app.js';
export { ApiError } from './core/errors/api-error.js';
export { ErrorFilter, toApiError } from './core/http/error-response.js';
export { serve } from './serve.js';
export {
  audienceAllOf,
  audienceAnyOf,
  claimContains,
  claimEquals,
  claimIsNull,
  claimOneOf,
  claimPresent,
  type ClaimRule,
  type Claims,
  claimSatisfies,
  issuerIs,
  provideClaimRules,
  scopeContains,
  subjectIs,
  tokenIdIs,
} from './access/claim-rules.js';
export { Clock } from './core/clock.js';
