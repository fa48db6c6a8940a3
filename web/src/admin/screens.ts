import type { Screen } from '../shell/screens';
import { t } from '../ui/language';

export const ADMIN_SCREENS: Screen[] = [
  { path: '/setup', load: () => import('./setup-screen') },
  {
    path: '/admin/first-steps',
    needs: 'access:manage',
    menu: ['admin', t('First steps')],
    load: () => import('./first-steps-screen'),
  },
  {
    path: '/admin/accounts',
    needs: 'users:write:any',
    menu: ['admin', t('Accounts')],
    load: () => import('./accounts-screen'),
  },
  {
    path: '/admin/accounts/new',
    needs: 'users:write:any',
    load: () => import('./new-account-screen'),
  },
  { path: '/admin/accounts/:id', needs: 'users:write:any', load: () => import('./account-screen') },
  {
    path: '/admin/settings',
    needs: 'access:manage',
    menu: ['admin', t('Settings')],
    load: () => import('./settings-screen'),
  },
  {
    path: '/admin/backups',
    needs: 'backups:manage',
    menu: ['admin', t('Backups')],
    load: () => import('./backups-screen'),
  },
  {
    path: '/admin/audit',
    needs: 'audit:read',
    menu: ['admin', t('Audit trail')],
    load: () => import('./audit-screen'),
  },
];
