import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { cancelHold, type Loan, readOverview, renew } from '../lending/calls';
import { Fees, Holds, Loans, ReaderBadges } from '../lending/reader-sections';
import { Check } from '../ui/field';
import { day } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Notice, Problem } from '../ui/states';

export default function MyBooksScreen() {
  const load = useLoad(
    async () => readOverview((await bodyOf(api.GET('/api/v1/readers/me'))).id),
    [],
  );
  const [news, setNews] = useState('');
  const { failure, run } = useAction();
  const change = (work: () => Promise<string>) => () =>
    run(async () => {
      setNews('');
      setNews(await work());
      load.reload();
    });
  const extend = (loan: Loan) =>
    change(async () =>
      t('{0} is now due on {1}.', loan.title ?? '', day((await renew(loan)).dueDate)),
    );
  const keep = (id: string, keepHistory: boolean) =>
    change(() =>
      api
        .PATCH('/api/v1/readers/{id}', { params: { path: { id } }, body: { keepHistory } })
        .then(() => t('Saved.')),
    );

  if (load.failure?.status === 404)
    return (
      <Page title={t('My books')}>
        <Empty>{load.failure.message}.</Empty>
      </Page>
    );
  return (
    <Page title={t('My books')}>
      {news && <Notice tone="good">{news}</Notice>}
      <Problem failure={failure} />
      <Loaded load={load}>
        {({ reader, loans, holds }) => (
          <div class="columns">
            <section class="card">
              <h2>{t('Loans and holds')}</h2>
              <Loans
                books="/books"
                rows={loans}
                action={(loan) => (
                  <button type="button" class="small" onClick={extend(loan)}>
                    {t('Renew')}
                  </button>
                )}
              />
              <Holds
                books="/books"
                rows={holds}
                action={(hold) => (
                  <button
                    type="button"
                    class="small"
                    onClick={change(() =>
                      cancelHold(hold.id).then(() => t('The hold is cancelled.')),
                    )}
                  >
                    {t('Cancel')}
                  </button>
                )}
              />
            </section>
            <section class="card">
              <h2>{t('Card {0}', reader.card)}</h2>
              <ReaderBadges reader={reader} />
              <Fees reader={reader} />
              <Check
                label={t('Keep a record of what I have borrowed')}
                checked={reader.keepHistory}
                onChange={keep(reader.id, !reader.keepHistory)}
              />
            </section>
          </div>
        )}
      </Loaded>
    </Page>
  );
}
