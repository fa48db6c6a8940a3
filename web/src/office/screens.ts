import type { Screen } from '../shell/screens';
import { t } from '../ui/language';

const needs = 'lending:desk';

export const OFFICE_SCREENS: Screen[] = [
  {
    path: '/office/readers',
    needs,
    menu: ['office', t('Readers')],
    load: () => import('./readers-screen'),
  },
  { path: '/office/readers/:id', needs, load: () => import('./reader-screen') },
  {
    path: '/office/logins',
    needs: 'readers:logins',
    menu: ['office', t("Pupils' logins")],
    load: () => import('./logins-screen'),
  },
  {
    path: '/office/pull-list',
    needs,
    menu: ['office', t('Pull list')],
    load: () => import('./pull-list-screen'),
  },
  {
    path: '/office/overdues',
    needs,
    menu: ['office', t('Overdues')],
    load: () => import('./overdues-screen'),
  },
];

/** What is wanted once a term or a year. */
export const YEAR_SCREENS: Screen[] = [
  {
    path: '/office/statistics',
    needs,
    menu: ['office', t('Statistics')],
    load: () => import('./statistics-screen'),
  },
  {
    path: '/office/reports',
    needs,
    menu: ['office', t('Reports')],
    load: () => import('./reports-screen'),
  },
  {
    path: '/office/year-end',
    needs,
    menu: ['office', t("Year's end")],
    load: () => import('./year-end-screen'),
  },
  {
    path: '/office/policy',
    needs: 'lending:policy',
    menu: ['office', t('Policy')],
    load: () => import('./policy-screen'),
  },
];
