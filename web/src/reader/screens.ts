import type { Screen } from '../shell/screens';
import { t } from '../ui/language';

export const READER_SCREENS: Screen[] = [
  { path: '/', menu: ['main', t('Catalogue')], load: () => import('./search-screen') },
  { path: '/books/:id', load: () => import('./book-screen') },
  {
    path: '/my-books',
    needs: 'lending:own',
    menu: ['main', t('My books')],
    load: () => import('./my-books-screen'),
  },
];
