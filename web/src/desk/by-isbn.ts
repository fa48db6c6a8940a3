import { signal } from '@preact/signals';
import { api, bodyOf, Failure } from '../api/client';
import {
  type Book,
  type Copy,
  type Loan,
  lookUpIsbn,
  lookUpScan,
  readCopiesNotWithdrawn,
  type Reader,
  readHolds,
  readLoans,
  setToPrint,
} from '../lending/calls';
import { STATES } from '../lending/copy-states';
import { Counter } from '../lending/counter';
import { hasNoLabels, setNoLabels } from '../lending/no-labels';
import type { Choice } from '../lending/outcomes';
import { line } from '../ui/format';
import { t } from '../ui/language';

const MOST_OFFERED = 8;

const isOnShelf = ({ state }: Copy): boolean => state === 'available' || state === 'missing';

/** With no labels, a copy in hand is more likely an available one than a missing one. */
const likeliestFirst = (copies: Copy[]): Copy[] =>
  copies.toSorted((a, b) => Number(b.state === 'available') - Number(a.state === 'available'));

/** Lends or returns a book that is known by its ISBN or title, where a label would have named the copy. */
export class ByIsbn {
  /** An ISBN whose title must be typed. It `isUnknown` if every source has said so, and none failed. */
  readonly untitled = signal<{ isbn: string; reader: Reader; isUnknown: boolean } | null>(null);

  constructor(private readonly counter: Counter) {}

  async take(book: Book, reader: Reader | null): Promise<void> {
    const [stock, loans] = await Promise.all([
      readCopiesNotWithdrawn(book.id),
      readLoans({ bookId: book.id, state: 'open', size: 1000 }),
    ]);
    if (stock.length === 0) {
      const choices: Choice[] = reader
        ? [[t('Add a copy and lend it'), () => this.addAndLend(book, reader)]]
        : [];
      this.counter.tell({
        tone: 'bad',
        headline: t('The library has no copy of {0}', book.title),
        details: reader ? [t('{0} is still open.', reader.name)] : [],
        choices,
      });
      return;
    }
    return reader
      ? this.lend(book, stock, loans.page, reader)
      : this.takeBack(book, stock, loans.page);
  }

  offerToCatalogue(isbn: string, reader: Reader | null): void {
    const catalogue = (to: Reader) => async (): Promise<void> => {
      try {
        this.addAndLend((await lookUpIsbn(isbn)).book, to);
      } catch (error) {
        if (!(error instanceof Failure) || ![404, 502].includes(error.status)) throw error;
        this.untitled.value = { isbn, reader: to, isUnknown: error.status === 404 };
      }
    };
    this.counter.tell({
      tone: 'bad',
      headline: t('The ISBN {0} is not in the catalogue', isbn),
      details: [
        reader
          ? t('{0} is still open.', reader.name)
          : t('To add it and lend it, scan a card first.'),
      ],
      choices: reader
        ? [
            [
              t('Add it and lend it'),
              () => this.counter.queue.add({ code: isbn, run: catalogue(reader) }),
            ],
          ]
        : [],
    });
  }

  addAndLend({ id: bookId, title }: Book, reader: Reader): void {
    const run = async (): Promise<void> => {
      // An earlier attempt may have made the copy, and got no answer.
      const [made] = await readCopiesNotWithdrawn(bookId);
      const copy = made ?? (await bodyOf(api.POST('/api/v1/copies', { body: { bookId } })));
      if (!hasNoLabels.value) await setToPrint({ copyIds: [copy.id], toPrint: true });
      await this.counter.lend(copy, reader);
    };
    this.untitled.value = null;
    this.counter.queue.add({ code: title, run });
  }

  private async lend(book: Book, stock: Copy[], loans: Loan[], reader: Reader): Promise<void> {
    const [hold] = (await readHolds({ bookId: book.id, readerId: reader.id, state: 'ready' })).page;
    // Their own first, so that a second scan lends no second copy.
    const own = loans.find(({ readerId }) => readerId === reader.id) ?? hold;
    const free = [
      ...stock.filter(({ barcode }) => barcode === own?.barcode),
      ...likeliestFirst(stock.filter(isOnShelf)),
    ];
    const only = stock.length === 1 ? stock[0] : hasNoLabels.value && free[0];
    if (only) return this.counter.lend(only, reader);
    const choices = (free.length > 0 ? free : stock).map((copy): Choice => [
      isOnShelf(copy) ? copy.barcode : `${copy.barcode} · ${STATES[copy.state]}`,
      () => this.counter.queueLoan(copy, reader),
    ]);
    this.askWhich(book, choices, reader);
  }

  private async takeBack(book: Book, stock: Copy[], loans: Loan[]): Promise<void> {
    const out = [
      ...loans,
      ...(await readLoans({ bookId: book.id, state: 'lost', size: 100 })).page,
    ].filter(({ barcode }) => barcode);
    const [shelved] = likeliestFirst(
      stock.filter(({ id }) => !out.some(({ copyId }) => copyId === id)),
    );
    // A guess would end the loan of a child who still has the book, or take back a charge.
    const isAlone = stock.length === 1 && out.every(({ copyId }) => copyId === stock[0]?.id);
    const only = isAlone ? stock[0] : hasNoLabels.value && out.length === 0 && shelved;
    if (only) return this.counter.takeBack(only.barcode);
    const choices = out.map((loan): Choice => [
      line(loan.barcode, loan.readerName, loan.state === 'lost' && STATES.lost),
      () => this.counter.queueReturn(loan),
    ]);
    if (hasNoLabels.value && shelved)
      choices.push([t('It was not on loan'), () => this.shelve(book, shelved)]);
    this.askWhich(book, choices, null);
  }

  /** If that copy has been lent since the question, it is asked again. */
  private shelve(book: Book, { barcode, state }: Copy): void {
    const run = async (): Promise<void> => {
      const { copy } = await lookUpScan({ code: barcode });
      await (copy?.state === state ? this.counter.takeBack(barcode) : this.take(book, null));
    };
    this.counter.queue.add({ code: t('return of {0}', barcode), run });
  }

  private askWhich(book: Book, all: Choice[], reader: Reader | null): void {
    const takeAny = (): void => {
      setNoLabels(true);
      this.counter.queue.add({ code: book.title, run: () => this.take(book, reader) });
    };
    // With no labels, a name is the only way to tell the copies apart.
    const choices: Choice[] = hasNoLabels.value
      ? all
      : [...all.slice(0, MOST_OFFERED), [t('Our books have no labels'), takeAny]];
    this.counter.tell({
      tone: 'bad',
      headline: t('Which copy of {0}?', book.title),
      details: [
        reader
          ? t('Not lent to {0} yet. Scan its label, or choose one.', reader.name)
          : hasNoLabels.value
            ? t('Not returned yet. Choose who had it.')
            : t('Not returned yet. Scan its label, or choose one.'),
      ],
      choices,
      // With labels, a scan of the label answers it.
      isOpen: !reader && hasNoLabels.value,
    });
  }
}
