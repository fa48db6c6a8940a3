import { useRef } from 'preact/hooks';
import { NewBookForm } from '../lending/new-book-form';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { Notice, useInView } from '../ui/states';
import { warningOf } from '../ui/unsaved-edits';
import type { Cataloguer } from './cataloguer';
import { isbnIn, type WaitingBook } from './waiting-books';

function Waiting({
  cataloguer,
  book: { key, state, problem, stickers },
}: {
  cataloguer: Cataloguer;
  book: WaitingBook;
}) {
  const isbn = isbnIn(key);
  const barcodes = stickers.map(({ barcode }) => barcode ?? t('A copy')).join(', ');
  const noted = barcodes && <p class="muted">{t('Stickers that wait for it: {0}', barcodes)}</p>;
  const card = useInView<HTMLElement>(!isbn && cataloguer.inHand.value === key);
  const discard = (): void => {
    const warning = barcodes
      ? t('{0} will not be added. Discard it?', barcodes)
      : warningOf(card.current?.querySelector('form'));
    if (!warning || confirm(warning)) cataloguer.discard(key);
  };
  // It stays open while the ISBN is asked for again, with what was typed.
  const hasOpened = useRef(false);
  const isOpen = (hasOpened.current ||= state === 'notFound' || state === 'failed');
  return (
    <section ref={card} class="card" aria-label={isbn || t('It has no ISBN')}>
      <div class="heading">
        <h2>{isOpen ? t('Type the book in') : t('Looking up {0}', isbn)}</h2>
        <Button class="quiet" onClick={discard}>
          {t('Discard')}
        </Button>
      </div>
      {noted}
      {state === 'failed' && (
        <Notice tone="warn">
          <p>
            {isbn}: {problem}
          </p>
          <Button class="small" onClick={() => cataloguer.lookUp(key)}>
            {t('Try again')}
          </Button>
        </Notice>
      )}
      {isOpen && (
        <NewBookForm
          isbn={isbn}
          isUnknown={state === 'notFound'}
          submit={t('Save the book')}
          onSaved={(saved) =>
            cataloguer.settle(key, saved, { takesItInHand: stickers.length === 0 })
          }
        />
      )}
    </section>
  );
}

/** The scanned books that are being looked up, and those that no source knew. */
export const WaitingList = ({ cataloguer }: { cataloguer: Cataloguer }) => (
  <>
    {cataloguer.waiting.value.map((book) => (
      <Waiting key={book.key} cataloguer={cataloguer} book={book} />
    ))}
  </>
);
