import { useEffect } from 'preact/hooks';
import { everySeriesOf } from '../../../src/books/series';
import { toQuery } from '../api/client';
import { can } from '../api/session';
import { type CatalogueBook, readCatalogueBook } from '../lending/calls';
import { Link } from '../shell/router';
import type { ScreenProps } from '../shell/screens';
import { line } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { seriesInWords, Shelf, titleOf } from './book-card';
import { Borrowing } from './borrowing';
import { ClosedCatalogue } from './closed-catalogue';
import { Cover } from './cover';
import { languageName } from './narrowing';

const MOST_SUBJECTS = 12;

const browsing = (filter: Record<string, string>): string => `/?${toQuery(filter)}`;

function About({ book }: { book: CatalogueBook }) {
  const { subtitle, authors, subjects = [], publisher, year, pages, details } = book;
  const ownScript = line(details?.scriptTitle, details?.scriptAuthor);
  const facts = line(
    publisher,
    year,
    details?.edition,
    pages && count(pages, '{0} page', '{0} pages'),
    details?.language && languageName(details.language),
    book.isbn && `ISBN ${book.isbn}`,
  );
  return (
    <div class="stack about">
      {subtitle && <p class="subtitle">{subtitle}</p>}
      {ownScript && <p>{ownScript}</p>}
      <p class="row">
        {authors.map((author) => (
          <Link key={author} to={browsing({ author })}>
            {author}
          </Link>
        ))}
      </p>
      {everySeriesOf(book).map(({ name: series, volume }) => (
        <p key={series}>
          <Link to={browsing({ series })}>{seriesInWords({ series, volume })}</Link>
        </p>
      ))}
      {details?.description && <p class="description">{details.description}</p>}
      <p class="chips">
        {subjects.slice(0, MOST_SUBJECTS).map((subject) => (
          <Link key={subject} to={browsing({ subject })} class="chip">
            {subject}
          </Link>
        ))}
      </p>
      <small>{facts}</small>
    </div>
  );
}

export default function BookScreen({ id }: ScreenProps) {
  const load = useLoad(() => readCatalogueBook(id), [id]);
  useEffect(() => scrollTo(0, 0), [id]);
  if (load.failure?.code === '0300') return <ClosedCatalogue />;
  if (load.failure && [400, 404].includes(load.failure.status))
    return (
      <Page title={t('Catalogue')}>
        <Empty>
          {t('That book is not in the catalogue.')} <Link to="/">{t('All books')}</Link>
        </Empty>
      </Page>
    );
  return (
    <Loaded load={load}>
      {(book) => (
        <Page
          title={titleOf(book)}
          actions={
            can('lending:desk') && (
              <Link to={`/office/books/${id}`} class="button">
                {t('Copies and details')}
              </Link>
            )
          }
        >
          <div class="opened">
            <Cover book={book} />
            <About book={book} />
            <Borrowing book={book} onChanged={load.reload} />
          </div>
          <Shelf name={t('More like this')} books={book.similar} />
        </Page>
      )}
    </Loaded>
  );
}
