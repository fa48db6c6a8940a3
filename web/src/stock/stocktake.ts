import { signal } from '@preact/signals';
import { api, bodyOf } from '../api/client';
import { type Book, type Copy, lookUpScan, readCopiesNotWithdrawn } from '../lending/calls';
import { hasNoLabels, setNoLabels } from '../lending/no-labels';
import { type Choice, Workbench } from '../lending/outcomes';
import type { Scan } from '../scanner/keystrokes';
import { place } from '../shell/router';
import { t } from '../ui/language';
import { sound } from '../ui/sound';

const MAY_BE_ON_THE_SHELF = ['available', 'notForLoan', 'missing'];

const KEY = 'library-stocktake';

/** The screen's Location says where the book in hand stands. */
const isElsewhere = (copy: Copy): boolean => {
  const here = place.peek().query.get('location')?.trim().toLowerCase();
  return Boolean(here) && copy.location?.toLowerCase() !== here;
};

/** Those that should be there, and of them the one that was seen longest ago. */
const likeliestFirst = (a: Copy, b: Copy): number =>
  Number(isElsewhere(a)) - Number(isElsewhere(b)) ||
  Number(a.state === 'missing') - Number(b.state === 'missing') ||
  (a.lastSeenAt ?? '').localeCompare(b.lastSeenAt ?? '');

/** What scans mean in a stocktake: each marks a copy as seen. */
export class Stocktake extends Workbench {
  /** Kept through a reload, or a count by ISBN would start again. */
  readonly seen = signal(new Set(JSON.parse(sessionStorage.getItem(KEY) ?? '[]') as string[]));
  readonly scans = signal(0);

  constructor() {
    super();
    addEventListener('pagehide', () =>
      sessionStorage.setItem(KEY, JSON.stringify([...this.seen.value])),
    );
  }

  scan(scan: Scan): void {
    this.queue.add({ code: scan.code, run: () => this.handle(scan) });
  }

  private async handle(scan: Scan): Promise<void> {
    const { copy, book, readAs: code = scan.code } = await lookUpScan(scan);
    if (copy) await this.record(copy);
    else if (book) await this.recordByIsbn(book, code);
    else this.refuse(t("{0} is no copy's barcode.", code));
  }

  /** An ISBN names a copy where the library has just one. With no labels, each scan counts another. */
  private async recordByIsbn({ id, title }: Book, code: string): Promise<void> {
    const stock = await readCopiesNotWithdrawn(id);
    const shelved = stock.filter(({ state }) => MAY_BE_ON_THE_SHELF.includes(state));
    const uncounted = shelved.filter((copy) => !this.seen.value.has(copy.id));
    const [next] = stock.length === 1 ? stock : uncounted.sort(likeliestFirst);
    const countAny = (): void => {
      setNoLabels(true);
      this.scan({ code });
    };
    if (stock.length === 0) this.refuse(t("{0} is no copy's barcode.", code), title);
    else if (stock.length > 1 && !hasNoLabels.value)
      this.refuse(t('{0} is the ISBN of several copies. Scan the label.', code), title, [
        [t('Our books have no labels'), countAny],
      ]);
    else if (!next)
      this.refuse(t('That is one more than should be on the shelf. Scan it at the desk.'), title);
    else if (stock.length === 1) await this.record(next);
    else {
      const nth = shelved.length - uncounted.length + 1;
      await this.record(next, t('Counted {0} of {1}', nth, shelved.length));
    }
  }

  private async record({ id, barcode, title, state }: Copy, counted?: string): Promise<void> {
    const { onLoan } = await bodyOf(
      api.POST('/api/v1/copies/seen', { body: { barcodes: [barcode] } }),
    );
    this.seen.value = new Set(this.seen.value).add(id);
    this.scans.value++;
    if (onLoan.length > 0)
      this.refuse(t('{0} is recorded as out. Return it at the desk.', barcode), title);
    else if (state === 'withdrawn')
      this.refuse(t('{0} is withdrawn. Take it off the shelf.', barcode), title);
    else if (state === 'missing')
      this.tell({
        tone: 'warn',
        headline: t('{0} was missing, and can now be borrowed.', barcode),
        details: [title],
        isOpen: true,
      });
    else if (counted) this.tell({ tone: 'good', headline: counted, details: [title] });
    else sound('good');
  }

  private refuse(headline: string, title?: string, choices?: Choice[]): void {
    this.tell({ tone: 'bad', headline, details: title ? [title] : [], choices, isOpen: true });
  }
}
