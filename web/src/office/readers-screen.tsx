import { useState } from 'preact/hooks';
import { api, bodyOf, download, toQuery } from '../api/client';
import { type Reader, readReaders, setToPrint } from '../lending/calls';
import { type Changeable, ChangeMany, outcomeOf } from '../lending/many-at-once';
import { type Outcome, Outcomes, useWorkbench } from '../lending/outcomes';
import { PrintLabels } from '../printing/print-form';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { Field, type Option, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { line, money } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { MOST_SELECTED, SelectionBar, useSelection } from '../ui/selection';
import { Empty, Problem } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';
import { ClassField } from './class-field';

const CHANGEABLE: Changeable[] = [
  { name: 'group', label: t('Class') },
  { name: 'category', label: t('Category') },
  { name: 'expiresOn', label: t("Card's last day"), type: 'date' },
  { name: 'blocked', label: t('Blocked because') },
];

const WHO: Option[] = [
  ['', t('Present readers')],
  ['owing', t('With books or a balance')],
  ['left', t('Leavers')],
];

const CARD: Column<Reader> = [t('Card'), (reader) => reader.card];
const LOANS_AND_DEBT: Column<Reader>[] = [
  [t('On loan'), (reader) => reader.openLoans],
  [t('Owes'), ({ balance }) => balance !== 0 && money(balance)],
];

const COLUMNS: Column<Reader>[] = [
  [
    t('Name'),
    ({ id, name, blocked, leftAt }) => (
      <>
        <Link to={`/office/readers/${id}`}>{name}</Link>{' '}
        {blocked && <span class="badge bad">{t('Blocked')}</span>}{' '}
        {leftAt && <span class="badge">{t('Has left')}</span>}
      </>
    ),
  ],
  CARD,
  [t('Class'), ({ group, formerGroup }) => group ?? (formerGroup && t('Was in {0}', formerGroup))],
  ...LOANS_AND_DEBT,
];

// A badge would become part of the name, and a former class the class, if the file were imported.
const SAVED_COLUMNS: Column<Reader>[] = [
  [t('Name'), ({ name }) => name],
  CARD,
  [t('Class'), ({ group }) => group],
  ...LOANS_AND_DEBT,
  [
    t('Standing'),
    ({ blocked, leftAt, formerGroup }) =>
      line(
        blocked && t('Blocked'),
        leftAt && t('Has left'),
        formerGroup && t('Was in {0}', formerGroup),
      ),
  ],
];

function ReaderActions({
  readerIds,
  onDone,
}: {
  readerIds: string[];
  onDone: (outcome: Outcome) => void;
}) {
  const [isChanging, setChanging] = useState(false);
  const { failure, run } = useAction();
  const counted = count(readerIds.length, '{0} reader', '{0} readers');
  const change = async (name: string, value: string): Promise<void> =>
    onDone(
      outcomeOf(
        await bodyOf(api.POST('/api/v1/readers/change', { body: { readerIds, [name]: value } })),
      ),
    );
  const print = () =>
    setToPrint({ readerIds, toPrint: true }).then(() =>
      onDone({ tone: 'good', headline: t('Added to the print queue'), details: [counted] }),
    );
  const withdraw = async (): Promise<void> => {
    if (
      !confirm(
        t(
          "Withdraw {0}? They count as leavers, and are deleted in 30 days unless you undo it under Year's end.",
          counted,
        ),
      )
    )
      return;
    const {
      left,
      outstanding,
      warnings = [],
    } = await bodyOf(api.POST('/api/v1/readers/year-end', { body: { readerIds } }));
    const owing =
      outstanding.length > 0
        ? [
            t(
              'These still have books or a balance: {0}',
              outstanding.map(({ name }) => name).join('; '),
            ),
          ]
        : [];
    const details = [...owing, ...warnings];
    onDone({
      tone: details.length > 0 ? 'warn' : 'good',
      headline: t('{0} withdrawn', left),
      details,
    });
  };
  return (
    <>
      <Button onClick={() => setChanging(true)}>{t('Change')}</Button>
      <Button onClick={() => run(print)}>{t('Add to the print queue')}</Button>
      <Button class="danger" onClick={() => run(withdraw)}>
        {t('Withdraw')}
      </Button>
      <Problem failure={failure} />
      {isChanging && (
        <ChangeMany
          title={t('Change {0}', counted)}
          fields={CHANGEABLE}
          onSubmit={change}
          onClose={() => setChanging(false)}
        />
      )}
    </>
  );
}

export default function ReadersScreen() {
  const {
    asked: { q, group, who },
    page,
    key,
    turn,
    bind,
  } = useFilters({ q: '', group: '', who: '' });
  // A leaver who is looked for by name is found.
  const filter = {
    q,
    group,
    left: who === 'left' || (who || q ? undefined : false),
    outstanding: who === 'owing' || undefined,
  };
  const bench = useWorkbench();
  const load = useLoad(
    () => readReaders({ ...filter, byName: true, page, size: 25 }),
    [key, bench.latest],
  );
  const selection = useSelection(toQuery(filter));
  const done = (outcome: Outcome): void => {
    selection.set([]);
    bench.tell(outcome);
  };
  const save = async (): Promise<void> =>
    saveList(
      'reader-list',
      SAVED_COLUMNS,
      await allPages((paging) => readReaders({ ...filter, byName: true, ...paging })),
    );
  return (
    <Page
      title={t('Readers')}
      actions={
        <>
          <DownloadButton save={save} />
          <DownloadButton
            words={t('Download all details')}
            save={() => download(`/api/v1/readers/export?${toQuery(filter)}`, 'readers.csv')}
          />
          <Link class="button primary" to="/office/readers/new">
            {t('Add a reader')}
          </Link>
        </>
      }
    >
      <div class="fields no-print">
        <Field
          label={t('Name or card')}
          type="search"
          autofocus
          takesScan
          maxLength={255}
          {...bind('q')}
        />
        <ClassField label={t('Class')} {...bind('group')} />
        <Select label={t('Show')} options={WHO} {...bind('who')} />
      </div>
      <Outcomes of={bench} onlyLatest />
      <Loaded load={load}>
        {(readers) =>
          readers.total_count === 0 ? (
            <Empty>{t('No reader was found.')}</Empty>
          ) : (
            <div class="card selectable">
              <SelectionBar
                selection={selection}
                total={readers.total_count}
                readAll={() => readReaders({ ...filter, byName: true, size: MOST_SELECTED })}
              >
                <ReaderActions readerIds={selection.ids} onDone={done} />
              </SelectionBar>
              <Table
                label={t('Readers')}
                rows={readers.page}
                columns={[selection.column<Reader>(({ name }) => name), ...COLUMNS]}
              />
              <Pager of={readers} onTurn={turn} />
              <PrintLabels of="readers/cards" filter={filter} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
