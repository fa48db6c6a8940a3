import type { CatalogueBook } from '../lending/calls';
import { Link } from '../shell/router';
import { t } from '../ui/language';
import { Cover } from './cover';

/** The series, which Goodreads puts at a title's end, is shown apart. */
export const titleOf = ({ title, series, details }: CatalogueBook): string =>
  series && !details?.series ? title.replace(/ \([^()]*\)$/, '') : title;

export const seriesInWords = ({
  series,
  volume,
}: Pick<CatalogueBook, 'series' | 'volume'>): string =>
  series && volume ? t('{0}, book {1}', series, volume) : (series ?? '');

/** What the reader has to do with the book comes before what the library has. */
export function StateBadge({ book }: { book: CatalogueBook }) {
  const { own } = book;
  if (own?.hold?.state === 'ready') return <span class="badge good">{t('Ready for you')}</span>;
  if (own?.dueDate) return <span class="badge info">{t('You have it')}</span>;
  if (own?.hold) return <span class="badge info">{t('You are waiting')}</span>;
  return <StockBadge book={book} />;
}

export function StockBadge({
  book: { availability, holdable, forReference },
}: {
  book: CatalogueBook;
}) {
  if (!availability) return null;
  if (availability.available > 0) return <span class="badge good">{t('On the shelf')}</span>;
  if (holdable) return <span class="badge warn">{t('Out now')}</span>;
  if (forReference) return <span class="badge info">{t('Read it in the library')}</span>;
  return <span class="badge">{availability.copies > 0 ? t('Not available') : t('No copies')}</span>;
}

export function BookCard({ book }: { book: CatalogueBook }) {
  return (
    <li class="book">
      <Link to={`/books/${book.id}`}>
        <Cover book={book} />
        <h3>{titleOf(book)}</h3>
      </Link>
      {book.details?.scriptTitle && <small>{book.details.scriptTitle}</small>}
      <small>{book.authors[0]}</small>
      {book.volume && book.series && <small class="in-series">{seriesInWords(book)}</small>}
      <StateBadge book={book} />
    </li>
  );
}

interface ShelfProps {
  name: string;
  description?: string | null;
  /** Where the rest of it is. */
  more?: string;
  books: CatalogueBook[];
}

export function Shelf({ name, description, more, books }: ShelfProps) {
  if (books.length === 0) return null;
  return (
    <section class="shelf" aria-label={name}>
      <div class="heading">
        <h2>{name}</h2>
        {more && <Link to={more}>{t('See all')}</Link>}
      </div>
      {description && <p class="muted">{description}</p>}
      <ul>
        {books.map((book) => (
          <BookCard key={book.id} book={book} />
        ))}
      </ul>
    </section>
  );
}
