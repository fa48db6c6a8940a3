import { useState } from 'preact/hooks';
import { api, bodyOf, download } from '../api/client';
import type { Loan } from '../lending/calls';
import { Field } from '../ui/form';
import { day, inOrder, today } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useAction, useLoad, useSettled } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Notice, Problem } from '../ui/states';
import { Table } from '../ui/table';

const MOST_SHOWN = 1000;

function byClass(loans: Loan[]): [string, Loan[]][] {
  const classes = new Map<string, Loan[]>();
  for (const loan of loans.toSorted((a, b) =>
    inOrder.compare(a.readerName ?? '', b.readerName ?? ''),
  )) {
    const name = loan.group ?? t('No class');
    classes.set(name, [...(classes.get(name) ?? []), loan]);
  }
  return [...classes].sort(([a], [b]) => inOrder.compare(a, b));
}

export default function OverduesScreen() {
  const [typed, setTyped] = useState('');
  const group = useSettled(typed);
  const load = useLoad(
    () =>
      bodyOf(
        api.GET('/api/v1/loans', { params: { query: { overdue: true, group, size: MOST_SHOWN } } }),
      ),
    [group],
  );
  const { failure, run } = useAction();
  const save = () =>
    run(() =>
      download(
        `/api/v1/loans/export?${new URLSearchParams({ overdue: 'true', group })}`,
        'overdues.csv',
      ),
    );
  return (
    <Page
      title={t('Overdues')}
      actions={
        <>
          <button type="button" onClick={save}>
            {t('Download CSV')}
          </button>
          <button type="button" onClick={() => print()}>
            {t('Print, a class to a page')}
          </button>
        </>
      }
    >
      <div class="fields no-print">
        <Field
          label={t('Only this class')}
          type="search"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </div>
      <Problem failure={failure} />
      <Loaded load={load}>
        {({ page, total_count: total }) => (
          <div class="classes">
            {total === 0 && <Empty>{t('Nothing is overdue.')}</Empty>}
            {total > MOST_SHOWN && (
              <Notice tone="warn">
                {t(
                  'Only {0} of {1} are shown. Choose a class, or download them all.',
                  MOST_SHOWN,
                  count(total, '{0} loan', '{0} loans'),
                )}
              </Notice>
            )}
            {byClass(page).map(([name, loans]) => (
              <section key={name} class="card">
                <h2>{t('{0}: {1} overdue on {2}', name, loans.length, day(today()))}</h2>
                <Table
                  label={t('Overdue in {0}', name)}
                  rows={loans}
                  columns={[
                    [t('Reader'), (loan) => loan.readerName],
                    [t('Title'), (loan) => loan.title],
                    [t('Barcode'), (loan) => loan.barcode],
                    [t('Was due'), (loan) => day(loan.dueDate)],
                  ]}
                />
              </section>
            ))}
          </div>
        )}
      </Loaded>
    </Page>
  );
}
