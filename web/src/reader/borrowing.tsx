import { api } from '../api/client';
import { can, user } from '../api/session';
import { cancelHold, type CatalogueBook } from '../lending/calls';
import { Link, place } from '../shell/router';
import { Button } from '../ui/button';
import { day, line, shelfOf } from '../ui/format';
import { count, t } from '../ui/language';
import { useAction } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import { StockBadge } from './book-card';

function Stock({ book }: { book: CatalogueBook }) {
  const { availability, holdable, forReference, places } = book;
  if (!availability) return null;
  const { copies, available, holds, nextDueDate } = availability;
  const waiting = line(
    nextDueDate && t('Due back {0}', day(nextDueDate)),
    holds > 0 && t('{0} waiting', count(holds, '{0} reader', '{0} readers')),
    forReference && t('One can be read in the library'),
  );
  return (
    <>
      <p>
        {available > 0 ? (
          <span class="badge good">{t('{0} of {1} on the shelf', available, copies)}</span>
        ) : holdable ? (
          <>
            <span class="badge warn">{t('None on the shelf')}</span> <small>{waiting}</small>
          </>
        ) : (
          <StockBadge book={book} />
        )}
      </p>
      {places.length > 0 && (
        <p>
          {t('Where it stands:')}{' '}
          {places.map(shelfOf).map((shelf) => (
            <strong key={shelf}>{shelf}</strong>
          ))}
        </p>
      )}
    </>
  );
}

/** Where the book is, and what the reader has to do with it, or can. */
export function Borrowing({ book, onChanged }: { book: CatalogueBook; onChanged: () => void }) {
  const { failure, run } = useAction();
  const { dueDate, hold } = book.own ?? {};
  const isHoldable = !book.own && book.holdable;
  const act = (call: () => Promise<unknown>) => () => run(() => call().finally(onChanged));
  return (
    <div class="card borrowing">
      {dueDate && (
        <Notice tone="info">{t('You have this book. It is due {0}.', day(dueDate))}</Notice>
      )}
      {hold?.state === 'ready' && (
        <Notice tone="good">
          <strong>{t('Ready for you')}</strong>
          {hold.pickupBy && <p>{t('Fetch it from the desk by {0}.', day(hold.pickupBy))}</p>}
        </Notice>
      )}
      {hold?.state === 'queued' && (
        <Notice tone="good">{t('You are number {0} in the queue.', hold.position)}</Notice>
      )}
      {hold?.state !== 'ready' && <Stock book={book} />}
      {hold && <Button onClick={act(() => cancelHold(hold.id))}>{t('Cancel my hold')}</Button>}
      {isHoldable && can('lending:own') && (
        <Button
          class="primary"
          onClick={act(() => api.POST('/api/v1/holds', { body: { bookId: book.id } }))}
        >
          {t('Place a hold')}
        </Button>
      )}
      {isHoldable && !user.value && (
        <Link to={`/login?next=${encodeURIComponent(place.value.path)}`}>
          {t('Log in to place a hold')}
        </Link>
      )}
      {/* Staff with no card of their own are asked for a reader's. */}
      {failure?.errors[0]?.field === 'card' ? (
        <Notice tone="info">
          {t(
            'Your account has no card. To place a hold for a reader, open them in the back office.',
          )}
        </Notice>
      ) : (
        <Problem failure={failure} />
      )}
    </div>
  );
}
