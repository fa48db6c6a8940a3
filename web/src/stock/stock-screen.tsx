import { download, toQuery } from '../api/client';
import type { Copy } from '../lending/calls';
import { STATES } from '../lending/copy-states';
import { PrintLabels } from '../printing/print-form';
import { Link } from '../shell/router';
import { DownloadButton } from '../ui/download-list';
import { Field, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { CopyList, STATE_COLUMN } from './copy-list';

export default function StockScreen() {
  const { asked, page, turn, bind } = useFilters({ q: '', state: '', location: '', type: '' });
  const filter = {
    ...asked,
    state: Object.hasOwn(STATES, asked.state) ? (asked.state as Copy['state']) : undefined,
  };
  return (
    <Page
      title={t('Stock')}
      actions={
        <>
          <DownloadButton
            words={t('Download all details')}
            save={() => download(`/api/v1/copies/export?${toQuery(filter)}`, 'copies.csv')}
          />
          <Link class="button primary" to="/office/add-book">
            {t('Add a book')}
          </Link>
        </>
      }
    >
      <div class="fields no-print">
        <Field
          label={t('Title, barcode or ISBN')}
          type="search"
          autofocus
          takesScan
          maxLength={255}
          {...bind('q')}
        />
        <Select
          label={t('State')}
          options={[['', t('Any')], ...Object.entries(STATES)]}
          {...bind('state')}
        />
        <Field label={t('Location')} type="search" maxLength={100} {...bind('location')} />
        <Field label={t('Type')} type="search" maxLength={100} {...bind('type')} />
      </div>
      <div class="card">
        <CopyList
          label={t('Copies')}
          filter={filter}
          page={page}
          onTurn={turn}
          columns={[STATE_COLUMN]}
          empty={t('No copy was found. A book with no copies is found in the catalogue.')}
        />
        <PrintLabels of="copies/labels" filter={filter} />
      </div>
    </Page>
  );
}
