import type { Schemas } from '../api/client';
import { can } from '../api/session';
import { FEE_NAMES } from '../lending/reader-sections';
import { line, money } from '../ui/format';
import { count, t } from '../ui/language';
import { rolesInWords } from './roles';

type AuditEvent = Schemas['AuditEvent'];

/** A test holds this to the service's list. Another program's actions show by their names. */
export const ACTIONS: Record<string, string> = {
  'login.succeeded': t('Logged in'),
  'login.failed': t('A login failed'),
  'login.locked_out': t('Locked out after failed logins'),
  logout: t('Logged out'),
  'sessions.ended': t('All logins were ended'),
  'refresh.reused': t('A login was ended because it may have been copied'),
  'user.registered': t('Registered an account'),
  'user.created': t('An account was created'),
  'user.renamed': t('A username was changed'),
  'user.roles_changed': t('A role was changed'),
  'user.disabled': t('An account was disabled'),
  'user.enabled': t('An account was enabled'),
  'user.unlocked': t('An account was unlocked'),
  'user.deleted': t('An account was deleted'),
  'password.changed': t('Changed the password'),
  'password.reset_issued': t('A reset link was made'),
  'password.reset': t('A password was reset'),
  'email.verified': t('Verified the e-mail address'),
  'email.change_requested': t('Asked to change the e-mail address'),
  'email.changed': t('An e-mail address was changed'),
  'totp.enrolled': t('Began to set up a second factor'),
  'totp.enabled': t('Turned the second factor on'),
  'totp.disabled': t('Turned the second factor off'),
  'totp.removed': t('A second factor was removed'),
  'totp.recovery_code_used': t('A recovery code was used'),
  'api_key.created': t('Made an API key'),
  'api_key.deleted': t('Deleted an API key'),
  'api_keys.ended': t('All API keys were ended'),
  'role.saved': t('What a role allows was changed'),
  'role.deleted': t('A role was deleted'),
  'access_rules.replaced': t('The access rules were changed'),
  'key.rotated': t('A new signing key was made'),
  'key.deleted': t('A signing key was deleted'),
  'library.changed': t("The library's settings were changed"),
  'backup.requested': t('Asked for a backup'),
  'backup.downloaded': t('Downloaded a backup'),
  'import.made': t('A file was imported'),
  'import.undone': t('An import was undone'),
  'lending.policy_changed': t('The policy was changed'),
  'lending.overridden': t('Overrode a refusal at the desk'),
  'loan.due_date_changed': t("Changed a loan's due date"),
  'loans.extended': t('Moved due dates'),
  'loan.undone': t('Undid a loan'),
  'return.undone': t('Undid a return'),
  'hold.moved': t('Changed the order of a queue'),
  'books.merged': t('Merged two books'),
  'year.ended': t('Moved classes, or let readers leave'),
  'year.end_undone': t("Undid a year's end"),
  'reader.readmitted': t('Took a leaver back'),
  'readers.changed': t('Changed several readers'),
  'copies.changed': t('Changed several copies'),
  'fee.entered': t('Entered a fee or a payment'),
  'reader.linked': t('Linked an account to a reader'),
  'reader.unlinked': t('Unlinked an account from a reader'),
  'reader.deleted': t('Deleted a reader'),
  'reader.logins_made': t('Made logins for readers'),
  'reader.login_reset': t('Gave a reader a new password'),
};

const FAILURES: Record<string, string> = {
  accountDisabled: t('The account is disabled.'),
  otpRequired: t('The password was right, and the second factor was asked for.'),
  emailUnverified: t('The address is not verified.'),
  passwordExpired: t('The printed password has expired.'),
};

interface Details {
  roles?: string[];
  granted?: string;
  from?: string;
  to?: string;
  reason?: string;
  kind?: Schemas['Fee']['kind'];
  amount?: number;
  count?: number;
  moved?: number;
  left?: number;
  title?: string;
  groups?: string[];
  created?: number;
  rows?: number;
  name?: string | null;
  publicCatalogue?: boolean;
  registration?: boolean;
  backups?: boolean;
  apiKeyId?: string;
}

function settingsIn({ name, publicCatalogue, registration, backups }: Details): string {
  const either = (isOn: boolean | undefined, on: string, off: string) =>
    typeof isOn === 'boolean' && (isOn ? on : off);
  return line(
    name,
    either(publicCatalogue, t('Anyone may search'), t('Searching needs a login')),
    either(registration, t('Anyone may create an account'), t('Only staff create accounts')),
    either(backups, t('Nightly backups are on'), t('Nightly backups are off')),
  );
}

function particularsOf({ action, targetId }: AuditEvent, details: Details) {
  const { roles = [], granted, from, to, reason, kind, amount = 0, groups = [] } = details;
  if (action === 'library.changed') return settingsIn(details);
  if (action === 'import.made')
    return t('Rows: {0}. New: {1}.', details.rows ?? 0, details.created ?? 0);
  if (action === 'login.failed')
    return reason ? FAILURES[reason] : t('Wrong username, password or code.');
  if (action === 'user.roles_changed' || action === 'user.created')
    return rolesInWords(granted ? [granted] : roles);
  if (action === 'user.renamed') return [from, to].join(' → ');
  if (action.startsWith('role.')) return rolesInWords([targetId ?? '']);
  if (action === 'fee.entered' && kind) return `${FEE_NAMES[kind]}: ${money(amount)}`;
  if (action.startsWith('year.'))
    return t('Moved up: {0}. Left: {1}.', details.moved ?? 0, details.left ?? 0);
  if (action === 'books.merged') return details.title;
  if (action === 'loans.extended') return count(details.count ?? 0, '{0} loan', '{0} loans');
  if (action === 'copies.changed') return count(details.count ?? 0, '{0} copy', '{0} copies');
  if (action !== 'reader.logins_made' && action !== 'readers.changed') return undefined;
  return [...groups, count(details.count ?? 0, '{0} reader', '{0} readers')].join(' · ');
}

export function inWords(event: AuditEvent): { who: string; what: string; particulars?: string } {
  const details = (event.details ?? {}) as Details;
  const { actorName, actorId, ip, action } = event;
  const unnamed = actorId
    ? t('A deleted account')
    : ip
      ? t('Not logged in')
      : t('The service, or a command');
  const who = actorName ?? (actorId && !can('users:read:any') ? actorId : unnamed);
  return {
    who: details.apiKeyId ? t('{0}, with an API key', who) : who,
    what: ACTIONS[action] ?? action,
    particulars: particularsOf(event, details),
  };
}
