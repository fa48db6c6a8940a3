import type { Schemas } from '../api/client';
import { Select } from '../ui/field';
import { t } from '../ui/language';

const ROLES: Record<string, string> = {
  ROLE_USER: t('Reader'),
  ROLE_LIBRARIAN: t('Librarian'),
  ROLE_ADMIN: t('Administrator'),
};

export const ROLE_OPTIONS = Object.entries(ROLES);

/** Each of the built-in roles allows all that the one before it does. */
export const highestOf = (roles: string[]): string | undefined =>
  Object.keys(ROLES).findLast((name) => roles.includes(name));

const ownAmong = (roles: string[]): string[] => roles.filter((name) => !Object.hasOwn(ROLES, name));

export function rolesInWords(roles: string[]): string {
  const highest = highestOf(roles);
  return [highest ? ROLES[highest] : [], ownAmong(roles)].flat().join(', ');
}

/** Roles that the library has defined itself stay. */
export const withRole = (role: string, before: string[] = []): string[] => [
  ...new Set(['ROLE_USER', role, ...ownAmong(before)]),
];

export const RoleChoice = ({ chosen }: { chosen?: string }) => (
  <Select
    label={t('Role')}
    hint={t(
      'A librarian runs the desk and the back office. An administrator also manages accounts, settings and backups.',
    )}
    name="role"
    options={ROLE_OPTIONS}
    chosen={chosen}
  />
);

export const AccountBadges = ({ account }: { account: Schemas['Account'] }) => (
  <>
    {!account.enabled && <span class="badge bad">{t('Disabled')}</span>}{' '}
    {account.lockedOut && <span class="badge warn">{t('Locked out')}</span>}{' '}
    {account.totpEnabled && <span class="badge info">{t('Second factor')}</span>}
  </>
);
