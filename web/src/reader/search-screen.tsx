import { readJson, type Schemas, toQuery } from '../api/client';
import { Check, Field, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { count, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { useScrollPlace } from '../ui/scroll-place';
import { Empty } from '../ui/states';
import { Pager } from '../ui/table';
import { BookCard, Shelf } from './book-card';
import { ClosedCatalogue } from './closed-catalogue';
import { Chosen, FacetLinks, MoreFacets } from './narrowing';

const FILTERS = {
  q: '',
  subject: '',
  author: '',
  series: '',
  language: '',
  location: '',
  available: '',
  list: '',
  sort: '',
};
const LINKED = ['subject', 'author', 'series', 'language', 'location'] as const;
const PAGE_SIZE = 24;
const ON_A_SHELF = 12;

function Shelves({ shelves }: { shelves: Schemas['Shelves'] }) {
  return (
    <>
      <Shelf name={t('New books')} books={shelves.new} />
      <Shelf name={t('Popular')} books={shelves.popular} />
      {shelves.lists.map(({ id, ...list }) => (
        <Shelf
          key={id}
          {...list}
          more={list.books.length === ON_A_SHELF ? `/?list=${id}` : undefined}
        />
      ))}
    </>
  );
}

function Total({ found, isFiltered }: { found: Schemas['CataloguePage']; isFiltered: boolean }) {
  if (found.searched_for)
    return (
      <>
        {t('Showing results for')} <strong>{found.searched_for}</strong>
      </>
    );
  const books = count(found.total_count, '{0} book', '{0} books');
  return <>{found.capped && isFiltered ? t('At least {0}', books) : books}</>;
}

export default function SearchScreen() {
  const { typed, asked, page, key, set, turn, bind } = useFilters(FILTERS);
  const isFiltered = Object.entries(asked).some(([name, value]) => name !== 'sort' && value.trim());
  const load = useLoad(() => {
    const query = {
      ...asked,
      page,
      size: PAGE_SIZE,
      brief: true,
      shelves: !isFiltered && !asked.sort && page === 0,
    };
    return readJson<Schemas['CataloguePage']>(`/api/v1/catalogue?${toQuery(query)}`);
  }, [key]);
  useScrollPlace(load.value !== undefined);
  if (load.failure?.code === '0300') return <ClosedCatalogue />;
  return (
    <Page title={t('Catalogue')}>
      <div class="finding">
        <Field
          label={t('Search by title, author, subject or ISBN')}
          type="search"
          // On a phone, the keyboard would cover the books.
          autofocus={matchMedia('(pointer: fine)').matches}
          maxLength={1000}
          takesScan
          {...bind('q')}
        />
      </div>
      <Chosen
        filters={[
          ...LINKED.map((name): [string, string] => [name, typed[name]]),
          ['list', typed.list && (load.value?.list_name ?? t('List'))],
        ]}
      />
      <Loaded load={load}>
        {(found) => (
          <>
            <FacetLinks name="subject" of={found} />
            {found.shelves && <Shelves shelves={found.shelves} />}
            <div class="heading results">
              <div>
                <h2 class={found.shelves ? undefined : 'unseen'}>
                  {isFiltered ? t('Results') : t('All books')}
                </h2>
                <p class="muted" role="status">
                  <Total found={found} isFiltered={isFiltered} />
                </p>
              </div>
              <div class="row">
                {found.facets.available !== null && (
                  <Check
                    label={t('Only what is in now')}
                    checked={Boolean(typed.available)}
                    onChange={() => set({ available: typed.available ? '' : 'true' })}
                  />
                )}
                <Select
                  label={t('Order')}
                  options={[
                    ['', t('Best fit')],
                    ['title', t('By title')],
                    ['newest', t('Newest')],
                    ['popular', t('Most borrowed')],
                  ]}
                  {...bind('sort')}
                />
              </div>
            </div>
            <MoreFacets of={found} />
            {found.count === 0 && (
              <Empty>
                {isFiltered
                  ? t('No book matches. Try fewer words, or the author.')
                  : t('The catalogue is empty so far.')}
              </Empty>
            )}
            <ul class="books">
              {found.page.map((book) => (
                <BookCard key={book.id} book={book} />
              ))}
            </ul>
            <Pager
              of={found}
              onTurn={(to) => {
                turn(to);
                scrollTo(0, 0);
              }}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
