import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas, toQuery } from '../api/client';
import { type Copy, type CopyQuery, readCopies, setToPrint } from '../lending/calls';
import { STAFF_STATES, STATES } from '../lending/copy-states';
import { type Changeable, ChangeMany, outcomeOf } from '../lending/many-at-once';
import { type Outcome, Outcomes, useWorkbench } from '../lending/outcomes';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { day, fromDecimal, shelfOf } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useAction, useLoad, useSettled } from '../ui/load';
import { MOST_SELECTED, SelectionBar, useSelection } from '../ui/selection';
import { Empty, Problem } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';

const CHANGEABLE: Changeable[] = [
  { name: 'location', label: t('Location') },
  { name: 'type', label: t('Type') },
  { name: 'callNumber', label: t('Shelf mark') },
  { name: 'price', label: t('Price'), type: 'number' },
  { name: 'state', label: t('State'), options: Object.entries(STAFF_STATES) },
];

const FIRST_COLUMNS: Column<Copy>[] = [
  [t('Title'), ({ bookId, title }) => <Link to={`/office/books/${bookId}`}>{title}</Link>],
  [t('Barcode'), ({ barcode }) => barcode],
  [t('Shelf'), shelfOf],
];

export const STATE_COLUMN: Column<Copy> = [
  t('State'),
  ({ state, dueDate }) => (dueDate ? t('Due {0}', day(dueDate)) : STATES[state]),
];

interface CopyListProps {
  label: string;
  filter: CopyQuery;
  page: number;
  size?: number;
  onTurn: (page: number) => void;
  /** After the title, the barcode and the shelf. */
  columns: Column<Copy>[];
  empty: ComponentChildren;
  /** When this changes, the list is read again, and the selection goes, since it may hold copies that have left the list. */
  round?: number;
}

/** Copies in shelf order, to select, change, print and download. */
export function CopyList({
  label,
  filter,
  page,
  size = 25,
  onTurn,
  columns,
  empty,
  round,
}: CopyListProps) {
  const query = toQuery(filter);
  const bench = useWorkbench();
  const load = useLoad(
    () => readCopies({ ...filter, byShelf: true, page, size }),
    [query, page, useSettled(round, 500), bench.latest],
  );
  const selection = useSelection(`${query} ${round ?? ''}`);
  const [isChanging, setChanging] = useState(false);
  const { failure, run } = useAction();
  const copyIds = selection.ids;
  const done = (outcome: Outcome): void => {
    selection.set([]);
    bench.tell(outcome);
  };
  const change = async (changes: Omit<Schemas['ChangeCopies'], 'copyIds'>): Promise<void> =>
    done(
      outcomeOf(await bodyOf(api.POST('/api/v1/copies/change', { body: { copyIds, ...changes } }))),
    );
  const counted = count(copyIds.length, '{0} copy', '{0} copies');
  const withdraw = (): void => {
    if (confirm(t('Withdraw {0}? The records stay, and can be made available again.', counted)))
      run(() => change({ state: 'withdrawn' }));
  };
  const print = () =>
    setToPrint({ copyIds, toPrint: true }).then(() =>
      done({ tone: 'good', headline: t('Added to the print queue'), details: [counted] }),
    );
  const shown = [...FIRST_COLUMNS, ...columns];
  const save = async (): Promise<void> =>
    saveList(
      'copy-list',
      shown,
      await allPages((paging) => readCopies({ ...filter, byShelf: true, ...paging })),
    );
  return (
    <>
      <Outcomes of={bench} onlyLatest />
      <Problem failure={failure} />
      <Loaded load={load}>
        {(copies) =>
          copies.total_count === 0 ? (
            <Empty>{empty}</Empty>
          ) : (
            <>
              <div class="heading">
                <p role="status">{count(copies.total_count, '{0} copy', '{0} copies')}</p>
                <DownloadButton save={save} />
              </div>
              <SelectionBar
                selection={selection}
                total={copies.total_count}
                readAll={() => readCopies({ ...filter, byShelf: true, size: MOST_SELECTED })}
              >
                <Button onClick={() => setChanging(true)}>{t('Change')}</Button>
                {filter.notSeenSince && (
                  <Button onClick={() => run(() => change({ state: 'missing' }))}>
                    {t('Mark as missing')}
                  </Button>
                )}
                <Button onClick={() => run(print)}>{t('Add to the print queue')}</Button>
                <Button class="danger" onClick={withdraw}>
                  {t('Withdraw')}
                </Button>
              </SelectionBar>
              <div class="selectable">
                <Table
                  label={label}
                  rows={copies.page}
                  columns={[selection.column<Copy>(({ barcode }) => barcode), ...shown]}
                />
              </div>
              <Pager of={copies} onTurn={onTurn} />
            </>
          )
        }
      </Loaded>
      {isChanging && (
        <ChangeMany
          title={t('Change {0}', counted)}
          fields={CHANGEABLE}
          onSubmit={(name, value) =>
            change({ [name]: name === 'price' ? fromDecimal(value) : value })
          }
          onClose={() => setChanging(false)}
        />
      )}
    </>
  );
}
