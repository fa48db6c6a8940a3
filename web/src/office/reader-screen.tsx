import { useState } from 'preact/hooks';
import { api } from '../api/client';
import { can } from '../api/session';
import { BookFinder } from '../lending/book-finder';
import { cancelHold, type ReaderOverview, readOverview } from '../lending/calls';
import { Counter, useCounter } from '../lending/counter';
import { LoanActions } from '../lending/loan-actions';
import { Outcomes } from '../lending/outcomes';
import { Payment } from '../lending/payment';
import { Fees, Holds, Loans, ReaderBadges, saveLoans } from '../lending/reader-sections';
import { PrintLabels } from '../printing/print-form';
import { Unsaved } from '../scanner/scan-queue';
import { navigate } from '../shell/router';
import type { ScreenProps } from '../shell/screens';
import { Button } from '../ui/button';
import { DownloadButton } from '../ui/download-list';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice, Problem, Warnings } from '../ui/states';
import { ReaderForm } from './reader-form';
import { ReaderLogin } from './reader-login';

interface KnownReaderProps {
  overview: ReaderOverview;
  counter: Counter;
  reload: () => void;
}

function KnownReader({ overview: { reader, loans, holds }, counter, reload }: KnownReaderProps) {
  const [isSaved, setSaved] = useState(false);
  const { failure, run } = useAction();
  const change = (work: () => Promise<unknown>): void => run(() => work().then(reload));
  const path = { id: reader.id };
  const remove = (): void => {
    if (confirm(t('Delete {0} for good?', reader.name)))
      run(() =>
        api
          .DELETE('/api/v1/readers/{id}', { params: { path } })
          .then(() => navigate('/office/readers')),
      );
  };
  const saved = (): void => {
    setSaved(true);
    reload();
  };
  return (
    <Page
      title={reader.name}
      actions={
        <button type="button" class="danger" onClick={remove}>
          {t('Delete')}
        </button>
      }
    >
      <ReaderBadges reader={reader} />
      {reader.leftAt && (
        <Notice tone="warn">
          <p>
            {t(
              'A leaver is deleted 30 days after leaving, once they have no books and no balance.',
            )}
          </p>
          <Button
            onClick={() =>
              change(() => api.POST('/api/v1/readers/{id}/readmit', { params: { path } }))
            }
          >
            {reader.formerGroup ? t('Take back into {0}', reader.formerGroup) : t('Take back')}
          </Button>
        </Notice>
      )}
      <Warnings texts={reader.warnings} />
      <Unsaved queue={counter.queue} />
      <Outcomes of={counter} onlyLatest />
      <Problem failure={failure} />
      <div class="columns">
        <section class="card" onInput={() => setSaved(false)}>
          <h2>{t('Details')}</h2>
          <ReaderForm reader={reader} onSaved={saved} />
          {isSaved && <Notice tone="good">{t('Saved.')}</Notice>}
          <PrintLabels of="readers/cards" filter={{ q: reader.card }} />
        </section>
        <div class="stack">
          <section class="card">
            <div class="heading">
              <h2>{t('Loans and holds')}</h2>
              {loans.length > 0 && <DownloadButton save={() => saveLoans(loans)} />}
            </div>
            <Loans
              books="/office/books"
              rows={loans}
              action={(loan) => <LoanActions loan={loan} counter={counter} />}
            />
            <Holds
              books="/office/books"
              rows={holds}
              action={(hold) => (
                <button
                  type="button"
                  class="small"
                  onClick={() => change(() => cancelHold(hold.id))}
                >
                  {t('Cancel')}
                </button>
              )}
            />
            <BookFinder
              label={t('Place a hold on')}
              onPick={({ id: bookId }) =>
                change(() => api.POST('/api/v1/holds', { body: { bookId, readerId: reader.id } }))
              }
            />
          </section>
          <section class="card">
            <h2>{t('Fees')}</h2>
            <Fees reader={reader} />
            <Payment reader={reader} mayCharge onDone={(outcome) => counter.tell(outcome)} />
          </section>
          {can('readers:logins') && <ReaderLogin reader={reader} onMade={reload} />}
        </div>
      </div>
    </Page>
  );
}

export default function ReaderScreen({ id }: ScreenProps) {
  const counter = useCounter();
  const load = useLoad(async () => (id === 'new' ? null : readOverview(id)), [id, counter.latest]);
  return (
    <Loaded load={load}>
      {(overview) =>
        overview ? (
          <KnownReader overview={overview} counter={counter} reload={load.reload} />
        ) : (
          <Page title={t('Add a reader')}>
            <div class="card">
              <ReaderForm
                onSaved={(reader) => navigate(`/office/readers/${reader.id}`, { replace: true })}
              />
            </div>
          </Page>
        )
      }
    </Loaded>
  );
}
