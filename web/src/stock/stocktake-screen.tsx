import { readCopies } from '../lending/calls';
import { Outcomes } from '../lending/outcomes';
import { ScanField } from '../scanner/scan-field';
import { perAccount, Unsaved } from '../scanner/scan-queue';
import { Field } from '../ui/field';
import { useFilters } from '../ui/filters';
import { today } from '../ui/format';
import { count, t } from '../ui/language';
import { useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { CopyList, STATE_COLUMN } from './copy-list';
import { Stocktake } from './stocktake';

function NotSeen({ round }: { round: number }) {
  const { asked, page, turn, bind } = useFilters({ since: today(), location: '' });
  const { since, location } = asked;
  const isPlace = useLoad(
    async () => !location || (await readCopies({ location, size: 1 })).count > 0,
    [location],
  );
  return (
    <section class="card">
      <h2>{t('Not seen yet')}</h2>
      <div class="fields">
        <Field
          label={t('Since')}
          hint={t('The day on which you began.')}
          type="date"
          {...bind('since')}
        />
        <Field label={t('Location')} type="search" maxLength={100} {...bind('location')} />
      </div>
      <CopyList
        label={t('Copies not seen')}
        filter={{ notSeenSince: since || today(), location, onShelf: true }}
        page={page}
        size={15}
        onTurn={turn}
        columns={[STATE_COLUMN]}
        round={round}
        empty={
          isPlace.value
            ? t('Every copy that should be on the shelf has been seen.')
            : t('No copy has the location "{0}".', location)
        }
      />
    </section>
  );
}

const ownStocktake = perAccount(() => new Stocktake());

export default function StocktakeScreen() {
  const stocktake = ownStocktake();
  const scanned = stocktake.seen.value.size;
  return (
    <Page title={t('Stocktake')}>
      <div class="columns">
        <div class="stack">
          <div class="card">
            <ScanField label={t('Scan each book on the shelf')} receiver={stocktake} />
            <p role="status">
              <strong>{count(scanned, '{0} copy', '{0} copies')}</strong> {t('scanned')}
            </p>
          </div>
          <Unsaved queue={stocktake.queue} />
          <Outcomes of={stocktake} />
        </div>
        <NotSeen round={stocktake.scans.value} />
      </div>
    </Page>
  );
}
