import { useState } from 'preact/hooks';
import { libraryName } from '../api/library';
import { type Loan, readLoans, readReaders } from '../lending/calls';
import { Outcomes, useWorkbench } from '../lending/outcomes';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { day, inOrder, line, today } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Notice } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { ClassField } from './class-field';
import { MoveDueDates } from './move-due-dates';

const MOST_SHOWN = 1000;

/** A leaver is in no class, so their loans go under the one that they left. */
async function withLeaversClasses(loans: Loan[]): Promise<Loan[]> {
  if (loans.every(({ group }) => group)) return loans;
  const leavers = await allPages((page) => readReaders({ left: true, outstanding: true, ...page }));
  const classes = new Map<string | null, string>(
    leavers.map(({ id, formerGroup }) => [
      id,
      formerGroup ? t('Was in {0}', formerGroup) : t('Has left'),
    ]),
  );
  return loans.map((loan) => ({ ...loan, group: loan.group ?? classes.get(loan.readerId) }));
}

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

/** One for each child, so that no slip shows what another has borrowed. */
function OverdueSlips({ loans }: { loans: Loan[] }) {
  const byReader = new Map<string | null, Loan[]>();
  for (const loan of byClass(loans).flatMap(([, own]) => own))
    byReader.set(loan.readerId, [...(byReader.get(loan.readerId) ?? []), loan]);
  return (
    <section class="slips" aria-label={t('A slip for each child')}>
      <ul>
        {[...byReader].map(([id, own]) => (
          <li key={id}>
            <small>
              {libraryName()} · {day(today())}
            </small>
            <strong>{line(own[0]?.readerName, own[0]?.group)}</strong>
            <p>{t('Please bring back:')}</p>
            {own.map(({ id: loanId, title, barcode, dueDate }) => (
              <p key={loanId}>
                <b>{title}</b> <small>{t('{0}, was due {1}', barcode, day(dueDate))}</small>
              </p>
            ))}
          </li>
        ))}
      </ul>
    </section>
  );
}

const COLUMNS: Column<Loan>[] = [
  [
    t('Reader'),
    ({ readerId, readerName }) => (
      <Link to={`/office/readers/${readerId ?? ''}`}>{readerName}</Link>
    ),
  ],
  [t('Title'), (loan) => loan.title],
  [t('Barcode'), (loan) => loan.barcode],
  [t('Was due'), (loan) => day(loan.dueDate)],
];

async function saveOverdues(group: string): Promise<void> {
  const loans = await allPages((page) => readLoans({ overdue: true, group, ...page }));
  await saveList(
    'overdues',
    [[t('Class'), (loan) => loan.group], ...COLUMNS],
    byClass(await withLeaversClasses(loans)).flatMap(([, own]) => own),
  );
}

export default function OverduesScreen() {
  const {
    asked: { group },
    typed: { view },
    bind,
  } = useFilters({ group: '', view: '' });
  const [isMoving, setMoving] = useState(false);
  const bench = useWorkbench();
  const load = useLoad(async () => {
    const found = await readLoans({ overdue: true, group, size: MOST_SHOWN });
    return { ...found, page: await withLeaversClasses(found.page) };
  }, [group, bench.latest]);
  return (
    <Page
      title={t('Overdues')}
      actions={
        <>
          <Button onClick={() => setMoving(true)}>{t('Move due dates')}</Button>
          <DownloadButton save={() => saveOverdues(group)} />
          <Button onClick={() => print()}>
            {view ? t('Print the slips') : t('Print, a class to a page')}
          </Button>
        </>
      }
    >
      <div class="fields no-print">
        <ClassField label={t('Only this class')} {...bind('group')} />
        <Select
          label={t('Show')}
          options={[
            ['', t('A list for each class')],
            ['slips', t('A slip for each child')],
          ]}
          {...bind('view')}
        />
      </div>
      <Outcomes of={bench} onlyLatest />
      {isMoving && (
        <MoveDueDates onMoved={(outcome) => bench.tell(outcome)} onClose={() => setMoving(false)} />
      )}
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
            {view && total > 0 && <OverdueSlips loans={page} />}
            {!view &&
              byClass(page).map(([name, loans]) => (
                <section key={name} class="card">
                  <h2>{t('{0}: {1} overdue on {2}', name, loans.length, day(today()))}</h2>
                  <Table label={t('Overdue in {0}', name)} rows={loans} columns={COLUMNS} />
                </section>
              ))}
          </div>
        )}
      </Loaded>
    </Page>
  );
}
