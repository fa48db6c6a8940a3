import { api, bodyOf } from '../api/client';
import { library } from '../api/library';
import { availabilityOf } from '../lending/calls';
import { Link } from '../shell/router';
import { Field } from '../ui/field';
import { useFilters } from '../ui/filters';
import { count, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { Pager } from '../ui/table';
import { BookCard } from './book-card';

async function search(q: string, page: number) {
  const books = await bodyOf(
    api.GET('/api/v1/books', { params: { query: { q, page, size: 12 } } }),
  );
  // The rules may open the catalogue and not its copies.
  const stock = await availabilityOf(books.page.map(({ id }) => id)).catch(() => []);
  return { books, stock };
}

export default function SearchScreen() {
  const {
    asked: { q },
    page,
    key,
    turn,
    bind,
  } = useFilters({ q: '' });
  const load = useLoad(() => search(q, page), [key]);
  if (load.failure?.code === '0300') {
    return (
      <Page title={t('Catalogue')}>
        <Empty>
          {library.value?.registration === false ? (
            <Link to="/login">{t('Log in to search the catalogue')}</Link>
          ) : (
            <>
              <Link to="/login">{t('Log in')}</Link> {t('to search the catalogue, or')}{' '}
              <Link to="/register">{t('create an account')}</Link>.
            </>
          )}
        </Empty>
      </Page>
    );
  }
  return (
    <Page title={t('Catalogue')}>
      <Field
        label={t('Search by title, author, subject or ISBN')}
        type="search"
        autofocus
        maxLength={1000}
        takesScan
        {...bind('q')}
      />
      <Loaded load={load}>
        {({ books, stock }) => (
          <>
            <p class="muted" role="status">
              {books.searched_for ? (
                <>
                  {t('Showing results for')} <strong>{books.searched_for}</strong>
                </>
              ) : (
                count(books.total_count, '{0} book', '{0} books')
              )}
            </p>
            {books.count === 0 && (
              <Empty>
                {q
                  ? t('No book matches. Try fewer words, or the author.')
                  : t('The catalogue is empty so far.')}
              </Empty>
            )}
            <ul class="books">
              {books.page.map((book) => (
                <BookCard
                  key={book.id}
                  book={book}
                  stock={stock.find(({ bookId }) => bookId === book.id)}
                />
              ))}
            </ul>
            <Pager of={books} onTurn={turn} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
