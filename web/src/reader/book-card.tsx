import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { can, user } from '../api/session';
import type { Book, Hold } from '../lending/calls';
import { Link } from '../shell/router';
import { day } from '../ui/format';
import { count, t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { Notice, Problem } from '../ui/states';

type Availability = Schemas['Availability'];

function Cover({ book: { image, title } }: { book: Book }) {
  const [isBroken, setBroken] = useState(false);
  if (image?.startsWith('https://') && !isBroken)
    return <img class="cover" src={image} alt="" loading="lazy" onError={() => setBroken(true)} />;
  return (
    <div class="cover" aria-hidden="true">
      {Array.from(title.replace(/^(the|an?) /i, ''))[0]}
    </div>
  );
}

function Stock({
  stock: { bookId, copies, available, holds, nextDueDate },
}: {
  stock: Availability;
}) {
  const shelved = useLoad(
    async () =>
      available > 0
        ? (
            await bodyOf(
              api.GET('/api/v1/copies', {
                params: { query: { bookId, state: 'available', size: 1 } },
              }),
            )
          ).page
        : [],
    [bookId, available],
  );
  const [copy] = shelved.value ?? [];
  if (copies === 0) return <span class="badge">{t('No copies')}</span>;
  const [tone, words, more] =
    available > 0
      ? [
          'good',
          t('{0} of {1} on the shelf', available, copies),
          [copy?.location, copy?.callNumber],
        ]
      : [
          'warn',
          t('None on the shelf'),
          [
            nextDueDate && t('Due back {0}', day(nextDueDate)),
            holds > 0 && t('{0} waiting', count(holds, '{0} reader', '{0} readers')),
          ],
        ];
  return (
    <>
      <span class={`badge ${tone}`}>{words}</span>
      <small>{more.filter(Boolean).join(' · ')}</small>
    </>
  );
}

export function BookCard({ book, stock }: { book: Book; stock?: Availability }) {
  const [hold, setHold] = useState<Hold>();
  const { failure, run } = useAction();
  const place = () =>
    run(async () =>
      setHold(await bodyOf(api.POST('/api/v1/holds', { body: { bookId: book.id } }))),
    );
  const { scriptTitle, scriptAuthor } = book.details ?? {};
  const isHoldable = !hold && (stock?.copies ?? 0) > 0;
  return (
    <li class="card book">
      <Cover book={book} />
      <div class="about">
        <h2>
          {can('lending:desk') ? (
            <Link to={`/office/books/${book.id}`}>{book.title}</Link>
          ) : (
            book.title
          )}
        </h2>
        {(scriptTitle ?? scriptAuthor) && (
          <p>{[scriptTitle, scriptAuthor].filter(Boolean).join(' · ')}</p>
        )}
        {book.subtitle && <p>{book.subtitle}</p>}
        <p class="muted">
          {[book.author, book.year, book.details?.series].filter(Boolean).join(' · ')}
        </p>
        <div class="row">{stock && <Stock stock={stock} />}</div>
        {isHoldable && can('lending:own') && (
          <button
            type="button"
            class="small"
            aria-label={t('Place a hold on {0}', book.title)}
            onClick={place}
          >
            {t('Place a hold')}
          </button>
        )}
        {isHoldable && !user.value && <Link to="/login">{t('Log in to place a hold')}</Link>}
        {hold && (
          <Notice tone="good">{t('You are number {0} in the queue.', hold.position)}</Notice>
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
    </li>
  );
}
