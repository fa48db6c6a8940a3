import { api, bodyOf, type Schemas } from '../api/client';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { useFilters } from '../ui/filters';
import { shelfOf } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';

const COLUMNS: Column<Schemas['CopyToPull']>[] = [
  [t('Shelf'), shelfOf],
  [t('Title'), ({ bookId, title }) => <Link to={`/office/books/${bookId}`}>{title}</Link>],
  [t('Barcode'), (copy) => copy.barcode],
  [t('For'), (copy) => copy.readerName],
];

const read = (query: { page: number; size: number }) =>
  bodyOf(api.GET('/api/v1/holds/pull-list', { params: { query } }));

export default function PullListScreen() {
  const { page, turn } = useFilters({});
  const load = useLoad(() => read({ page, size: 200 }), [page]);
  return (
    <Page
      title={t('Pull list')}
      actions={
        <>
          <DownloadButton save={async () => saveList('pull-list', COLUMNS, await allPages(read))} />
          <Button onClick={() => print()}>{t('Print')}</Button>
        </>
      }
    >
      <p class="muted">
        {t(
          'Readers are waiting for these. Fetch them, and scan each at the desk with no reader open.',
        )}
      </p>
      <Loaded load={load}>
        {(copies) =>
          copies.total_count === 0 ? (
            <Empty>{t('There is nothing to fetch.')}</Empty>
          ) : (
            <div class="card">
              <Table label={t('Copies to fetch')} rows={copies.page} columns={COLUMNS} />
              <Pager of={copies} onTurn={turn} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
