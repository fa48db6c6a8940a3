import { useState } from 'preact/hooks';
import { api, Failure } from '../api/client';
import { can } from '../api/session';
import { describeBook } from '../lending/book-finder';
import { type Copy, readBook, readCopies, readHolds, readLoans } from '../lending/calls';
import { STATES } from '../lending/copy-states';
import { Counter, useCounter } from '../lending/counter';
import { LoanActions } from '../lending/loan-actions';
import { Outcomes } from '../lending/outcomes';
import { Due, ReaderLink } from '../lending/reader-sections';
import { PrintLabels } from '../printing/print-form';
import { Unsaved } from '../scanner/scan-queue';
import { navigate } from '../shell/router';
import type { ScreenProps } from '../shell/screens';
import { Button } from '../ui/button';
import { allPages } from '../ui/download-list';
import { shelfOf } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Problem } from '../ui/states';
import { Table } from '../ui/table';
import { BookForm } from './book-form';
import { CopyDialog } from './copy-dialog';
import { CoverEditor } from './cover-editor';
import { MergeDialog } from './merge-dialog';
import { QueueOfBook } from './queue-of-book';

async function readStock(bookId: string) {
  const of = { bookId, size: 1000 };
  const [book, copies, open, lost, ready, queued] = await Promise.all([
    readBook(bookId),
    allPages((page) => readCopies({ bookId, ...page })),
    readLoans({ ...of, state: 'open' }),
    readLoans({ ...of, state: 'lost' }),
    readHolds({ ...of, state: 'ready' }),
    readHolds({ ...of, state: 'queued' }),
  ]);
  return {
    book,
    copies,
    loans: [...open.page, ...lost.page],
    holds: [...ready.page, ...queued.page],
  };
}

type Stock = Awaited<ReturnType<typeof readStock>>;

function Whereabouts({
  copy,
  stock: { loans, holds },
  counter,
}: {
  copy: Copy;
  stock: Stock;
  counter: Counter;
}) {
  const loan = loans.find(({ copyId }) => copyId === copy.id);
  const who = loan ?? holds.find(({ barcode }) => barcode === copy.barcode);
  return (
    <div class="whereabouts">
      <p>
        {STATES[copy.state]}
        {who?.readerId && (
          <>
            : <ReaderLink of={who} />
          </>
        )}
        {loan?.state === 'open' && (
          <>
            {' '}
            · <Due loan={loan} />
          </>
        )}
      </p>
      {copy.note && <small>{copy.note}</small>}
      {loan?.state === 'open' && <LoanActions loan={loan} counter={counter} />}
      {loan?.state === 'lost' && (
        <Button class="small" onClick={() => counter.queueReturn(loan)}>
          {t('It has turned up')}
        </Button>
      )}
    </div>
  );
}

function Copies({ stock, counter }: { stock: Stock; counter: Counter }) {
  const { book, copies, loans } = stock;
  const [edited, setEdited] = useState<Copy | 'new'>();
  const isLost = ({ id }: Copy): boolean =>
    loans.some(({ copyId, state }) => copyId === id && state === 'lost');
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('Copies')}</h2>
        <Button onClick={() => setEdited('new')}>{t('Add a copy')}</Button>
      </div>
      {copies.length === 0 ? (
        <Empty>{t('This book has no copies yet.')}</Empty>
      ) : (
        <>
          <Table
            label={t('Copies')}
            rows={copies}
            keyOf={({ id }) => id}
            columns={[
              [t('Barcode'), ({ barcode }) => barcode],
              [t('Shelf'), shelfOf],
              [t('State'), (copy) => <Whereabouts copy={copy} stock={stock} counter={counter} />],
              [
                t('Action'),
                (copy) => (
                  <Button
                    class="small"
                    aria-label={t('Edit {0}', copy.barcode)}
                    onClick={() => setEdited(copy)}
                  >
                    {t('Edit')}
                  </Button>
                ),
              ],
            ]}
          />
          <PrintLabels of="copies/labels" filter={{ bookId: book.id }} />
        </>
      )}
      {edited && (
        <CopyDialog
          book={book}
          {...(edited === 'new'
            ? { like: copies.at(-1) }
            : { copy: edited, isLost: isLost(edited) })}
          onDone={(outcome) => counter.tell(outcome)}
          onClose={() => setEdited(undefined)}
        />
      )}
    </section>
  );
}

export default function BookScreen({ id }: ScreenProps) {
  const counter = useCounter();
  const load = useLoad(() => readStock(id), [id, counter.latest]);
  const [isMerging, setMerging] = useState(false);

  const { failure, run } = useAction();
  const remove =
    ({ book, copies, holds }: Stock) =>
    () =>
      run(async () => {
        if (copies.length > 0)
          throw Failure.saying(
            t(
              'A book that has copies cannot be deleted. Delete those first, or merge it into another book from that one’s page.',
            ),
          );
        const waiting = holds.map(({ readerName }) => readerName).join('; ');
        const question = [
          t('Delete {0} for good?', book.title),
          waiting && t('These readers wait for it, and lose their holds: {0}', waiting),
        ];
        if (!confirm(question.join(' ').trim())) return;
        await api.DELETE('/api/v1/books/delete/{id}', { params: { path: { id } } });
        navigate('/office/stock', { replace: true });
      });
  const mayEdit = can('books:write:any');
  return (
    <Loaded load={load}>
      {(stock) => (
        <Page
          title={stock.book.title}
          actions={
            mayEdit && (
              <>
                <Button onClick={() => setMerging(true)}>{t('Merge a duplicate')}</Button>
                <Button class="danger" onClick={remove(stock)}>
                  {t('Delete')}
                </Button>
              </>
            )
          }
        >
          <Problem failure={failure} />
          <Unsaved queue={counter.queue} />
          <Outcomes of={counter} onlyLatest />
          <Copies stock={stock} counter={counter} />
          <div class="columns">
            <section class="card">
              <h2>{t('Details')}</h2>
              {mayEdit && <CoverEditor bookId={id} />}
              {mayEdit ? (
                <BookForm book={stock.book} onSaved={load.reload} />
              ) : (
                <p>{describeBook(stock.book)}</p>
              )}
            </section>
            <QueueOfBook holds={stock.holds} onChanged={load.reload} />
          </div>
          {isMerging && (
            <MergeDialog
              book={stock.book}
              onMerged={(outcome) => counter.tell(outcome)}
              onClose={() => setMerging(false)}
            />
          )}
        </Page>
      )}
    </Loaded>
  );
}
