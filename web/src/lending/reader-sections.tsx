import type { ComponentChildren } from 'preact';
import { api, bodyOf, type Schemas } from '../api/client';
import { Link } from '../shell/router';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { useFilters } from '../ui/filters';
import { day, dayOf, line, moment, money, today } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Empty } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';
import type { Hold, Loan, Reader } from './calls';

export function ReaderBadges({
  reader: { blocked, expiresOn, balance, leftAt },
}: {
  reader: Reader;
}) {
  return (
    <div class="row">
      {leftAt && <span class="badge bad">{t('Left on {0}', day(dayOf(leftAt)))}</span>}
      {blocked && <span class="badge bad">{t('Blocked: {0}', blocked)}</span>}
      {expiresOn && expiresOn < today() && (
        <span class="badge bad">{t('Card ran out on {0}', day(expiresOn))}</span>
      )}
      {balance > 0 && <span class="badge warn">{t('Owes {0}', money(balance))}</span>}
      {balance < 0 && <span class="badge info">{t('Credit of {0}', money(-balance))}</span>}
      {balance === 0 && <span class="badge good">{t('Owes nothing')}</span>}
    </div>
  );
}

export const ReaderLink = ({ of: { readerId, readerName, group } }: { of: Loan | Hold }) =>
  readerId ? <Link to={`/office/readers/${readerId}`}>{line(readerName, group)}</Link> : null;

export const Due = ({ loan }: { loan: Loan }) =>
  loan.overdue ? (
    <span class="badge bad">{t('Overdue: {0}', day(loan.dueDate))}</span>
  ) : (
    <>{day(loan.dueDate)}</>
  );

interface ListProps<T> {
  rows: T[];
  action: (row: T) => ComponentChildren;
  /** Where a title leads, before its book's id. The desk has none, since leaving it closes the reader. */
  books?: string;
}

const titleOf = ({ bookId, title }: Loan | Hold, books?: string) =>
  books && bookId ? <Link to={`${books}/${bookId}`}>{title}</Link> : title;

export function Loans({ rows, action, books }: ListProps<Loan>) {
  if (rows.length === 0) return <p class="muted">{t('Nothing is on loan.')}</p>;
  return (
    <Table
      label={t('Loans')}
      rows={rows}
      keyOf={({ id }) => id}
      columns={[
        [t('On loan'), (loan) => titleOf(loan, books)],
        [t('Due'), (loan) => <Due loan={loan} />],
        [t('Action'), action],
      ]}
    />
  );
}

export const saveLoans = (loans: Loan[]): Promise<void> =>
  saveList<Loan>(
    'loans',
    [
      [t('Title'), (loan) => loan.title],
      [t('Barcode'), (loan) => loan.barcode],
      [t('Due'), (loan) => day(loan.dueDate)],
    ],
    loans,
  );

export function placeOf({ state, pickupBy, position, suspendedUntil }: Hold) {
  if (state === 'ready')
    return <span class="badge good">{t('Ready until {0}', day(pickupBy ?? ''))}</span>;
  const isPaused = suspendedUntil !== null && suspendedUntil > today();
  return t(
    'Number {0} in the queue{1}',
    position ?? '',
    isPaused ? t(', paused until {0}', day(suspendedUntil)) : '',
  );
}

export function Holds({ rows, action, books }: ListProps<Hold>) {
  if (rows.length === 0) return <p class="muted">{t('Nothing is on hold.')}</p>;
  return (
    <Table
      label={t('Holds')}
      rows={rows}
      columns={[
        [t('On hold'), (hold) => titleOf(hold, books)],
        [t('Place'), placeOf],
        [t('Action'), action],
      ]}
    />
  );
}

export const FEE_NAMES = {
  overdue: t('Fine'),
  lost: t('Lost book'),
  charge: t('Charge'),
  payment: t('Payment'),
  waiver: t('Waived'),
  refund: t('Refund'),
  reversal: t('Taken back'),
};

const FEE_COLUMNS: Column<Schemas['Fee']>[] = [
  [t('When'), (fee) => moment(fee.at)],
  [t('What'), ({ kind, note }) => FEE_NAMES[kind] + (note ? `: ${note}` : '')],
  [t('Amount'), (fee) => money(fee.amount)],
];

export function Fees({ reader: { id, balance } }: { reader: Reader }) {
  const { page, turn } = useFilters({});
  const read = (query: { page: number; size: number }) =>
    bodyOf(api.GET('/api/v1/readers/{id}/fees', { params: { path: { id }, query } }));
  const load = useLoad(() => read({ page, size: 20 }), [id, page, balance]);
  return (
    <Loaded load={load}>
      {(fees) =>
        fees.total_count === 0 ? (
          <Empty>{t('There have been no fees.')}</Empty>
        ) : (
          <>
            <Table label={t('Fees')} rows={fees.page} columns={FEE_COLUMNS} />
            <Pager of={fees} onTurn={turn} />
            <div class="row">
              <DownloadButton
                save={async () => saveList('fees', FEE_COLUMNS, await allPages(read))}
              />
            </div>
          </>
        )
      }
    </Loaded>
  );
}
