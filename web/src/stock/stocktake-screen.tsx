import { signal } from '@preact/signals';
import { api, bodyOf } from '../api/client';
import { lookUpScan, readCopies, readCopiesNotWithdrawn } from '../lending/calls';
import { Outcomes, Workbench } from '../lending/outcomes';
import type { Scan } from '../scanner/keystrokes';
import { ScanField } from '../scanner/scan-field';
import { perAccount, Unsaved } from '../scanner/scan-queue';
import { Field } from '../ui/field';
import { useFilters } from '../ui/filters';
import { today } from '../ui/format';
import { count, t } from '../ui/language';
import { useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { sound } from '../ui/sound';
import { CopyList } from './copy-list';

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
        filter={{ notSeenSince: since || today(), location, state: 'available' }}
        page={page}
        size={15}
        onTurn={turn}
        columns={[]}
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

class Stocktake extends Workbench {
  readonly seen = signal(new Set<string>());
  readonly scans = signal(0);
  /** Each is a book to deal with afterwards, so none may drop off the list. */
  protected override readonly mostShown = Infinity;

  scan(scan: Scan): void {
    this.queue.add({ code: scan.code, run: () => this.record(scan) });
  }

  private async record(scan: Scan): Promise<void> {
    const { copy: labelled, book, readAs: code = scan.code } = await lookUpScan(scan);
    // An ISBN names a copy only where the library has just one.
    const stock = !labelled && book ? await readCopiesNotWithdrawn(book.id) : [];
    const copy = labelled ?? (stock.length === 1 ? stock[0] : undefined);
    const oddity = (headline: string): void =>
      this.tell({ tone: 'bad', headline, details: book ? [book.title] : [] });
    if (!copy) {
      oddity(
        stock.length > 1
          ? t('{0} is the ISBN of several copies. Scan the label.', code)
          : t("{0} is no copy's barcode.", code),
      );
      return;
    }

    const { onLoan } = await bodyOf(
      api.POST('/api/v1/copies/seen', { body: { barcodes: [copy.barcode] } }),
    );
    this.seen.value = new Set(this.seen.value).add(copy.id);
    this.scans.value++;
    if (onLoan.length > 0)
      oddity(t('{0} is recorded as out. Return it at the desk.', copy.barcode));
    else if (copy.state === 'withdrawn')
      oddity(t('{0} is withdrawn. Take it off the shelf.', copy.barcode));
    else sound('good');
  }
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
