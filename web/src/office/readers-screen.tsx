import { useState } from 'preact/hooks';
import { api, bodyOf, download } from '../api/client';
import { PrintLabels } from '../lending/print-labels';
import { Link } from '../shell/router';
import { Field } from '../ui/form';
import { money } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad, useSettled } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Problem } from '../ui/states';
import { Pager, Table } from '../ui/table';

export default function ReadersScreen() {
  const [typed, setTyped] = useState({ q: '', group: '', page: 0 });
  const query = useSettled(typed);
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/readers', { params: { query: { ...query, size: 25 } } })),
    [query],
  );
  const { failure, run } = useAction();
  const filter = { q: query.q, group: query.group };
  const save = () =>
    run(() => download(`/api/v1/readers/export?${new URLSearchParams(filter)}`, 'readers.csv'));
  return (
    <Page
      title={t('Readers')}
      actions={
        <>
          <button type="button" onClick={save}>
            {t('Download CSV')}
          </button>
          <Link class="button primary" to="/office/readers/new">
            {t('Add a reader')}
          </Link>
        </>
      }
    >
      <div class="fields">
        <Field
          label={t('Name or card')}
          type="search"
          autofocus
          value={typed.q}
          onInput={(event) => setTyped({ ...typed, q: event.currentTarget.value, page: 0 })}
        />
        <Field
          label={t('Class')}
          type="search"
          value={typed.group}
          onInput={(event) => setTyped({ ...typed, group: event.currentTarget.value, page: 0 })}
        />
      </div>
      <Problem failure={failure} />
      <Loaded load={load}>
        {(readers) =>
          readers.count === 0 ? (
            <Empty>{t('No reader was found.')}</Empty>
          ) : (
            <div class="card">
              <Table
                label={t('Readers')}
                rows={readers.page}
                columns={[
                  [
                    t('Name'),
                    ({ id, name, blocked }) => (
                      <>
                        <Link to={`/office/readers/${id}`}>{name}</Link>{' '}
                        {blocked && <span class="badge bad">{t('Blocked')}</span>}
                      </>
                    ),
                  ],
                  [t('Card'), (reader) => reader.card],
                  [t('Class'), (reader) => reader.group],
                  [t('On loan'), (reader) => reader.openLoans],
                  [t('Owes'), ({ balance }) => balance !== 0 && money(balance)],
                ]}
              />
              <Pager of={readers} onTurn={(page) => setTyped({ ...typed, page })} />
              <PrintLabels of="readers/cards" filter={filter} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
