import type { Screen } from '../shell/screens';
import { t } from '../ui/language';

const needs = 'lending:desk';

export const STOCK_SCREENS: Screen[] = [
  {
    path: '/office/stock',
    needs,
    menu: ['office', t('Stock')],
    load: () => import('./stock-screen'),
  },
  { path: '/office/books/:id', needs, load: () => import('../book/book-screen') },
  {
    path: '/office/add-book',
    needs,
    menu: ['office', t('Add a book')],
    load: () => import('./add-book-screen'),
  },
  {
    path: '/office/shelves',
    needs,
    menu: ['office', t('Shelves')],
    load: () => import('./shelves-screen'),
  },
  {
    path: '/office/printing',
    needs,
    menu: ['office', t('Printing')],
    load: () => import('../printing/printing-screen'),
  },
  {
    path: '/office/stocktake',
    needs,
    menu: ['office', t('Stocktake')],
    load: () => import('./stocktake-screen'),
  },
  {
    path: '/office/import',
    needs,
    menu: ['office', t('Import')],
    load: () => import('./import-screen'),
  },
];
