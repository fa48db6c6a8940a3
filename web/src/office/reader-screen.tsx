import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { can } from '../api/session';
import { cancelHold, type Loan, type ReaderOverview, readOverview } from '../lending/calls';
import { Payment } from '../lending/payment';
import { PrintLabels } from '../lending/print-labels';
import { Fees, Holds, Loans, ReaderBadges } from '../lending/reader-sections';
import { navigate } from '../shell/router';
import type { ScreenProps } from '../shell/screens';
import { Field } from '../ui/form';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad, useSettled } from '../ui/load';
import { Page } from '../ui/page';
import { Notice, Problem, Warnings } from '../ui/states';
import { ReaderForm } from './reader-form';
import { ReaderLogin } from './reader-login';

function BookFinder({ onPick }: { onPick: (bookId: string) => void }) {
  const [typed, setTyped] = useState('');
  const q = useSettled(typed);
  const load = useLoad(
    async () =>
      q ? (await bodyOf(api.GET('/api/v1/books', { params: { query: { q, size: 4 } } }))).page : [],
    [q],
  );
  const pick = (id: string) => () => {
    setTyped('');
    onPick(id);
  };
  return (
    <>
      <Field
        label={t('Place a hold on')}
        type="search"
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <Problem failure={load.failure} />
      {load.value?.map(({ id, title, author }) => (
        <button key={id} type="button" onClick={pick(id)}>
          {title}
          {author && t(', by {0}', author)}
        </button>
      ))}
    </>
  );
}

function KnownReader({
  overview: { reader, loans, holds },
  reload,
}: {
  overview: ReaderOverview;
  reload: () => void;
}) {
  const [isSaved, setSaved] = useState(false);
  const { failure, run } = useAction();
  const change = (work: () => Promise<unknown>): void => run(() => work().then(reload));
  const markLost = ({ id, title }: Loan): void => {
    if (confirm(t('Close the loan of {0} as lost, and charge its price?', title ?? '')))
      change(() => api.POST('/api/v1/loans/{id}/lost', { params: { path: { id } } }));
  };
  const remove = (): void => {
    if (confirm(t('Delete {0} for good?', reader.name)))
      run(() =>
        api
          .DELETE('/api/v1/readers/{id}', { params: { path: { id: reader.id } } })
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
      <Warnings texts={reader.warnings} />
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
            <h2>{t('Loans and holds')}</h2>
            <Loans
              rows={loans}
              action={(loan) => (
                <button type="button" class="small" onClick={() => markLost(loan)}>
                  {t('Lost')}
                </button>
              )}
            />
            <Holds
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
              onPick={(bookId) =>
                change(() => api.POST('/api/v1/holds', { body: { bookId, readerId: reader.id } }))
              }
            />
          </section>
          <section class="card">
            <h2>{t('Fees')}</h2>
            <Fees reader={reader} />
            {reader.balance > 0 && <Payment reader={reader} onDone={reload} />}
          </section>
          {can('readers:logins') && <ReaderLogin reader={reader} onMade={reload} />}
        </div>
      </div>
    </Page>
  );
}

export default function ReaderScreen({ id }: ScreenProps) {
  const load = useLoad(async () => (id === 'new' ? null : readOverview(id)), [id]);
  return (
    <Loaded load={load}>
      {(overview) =>
        overview ? (
          <KnownReader overview={overview} reload={load.reload} />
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
