import { signal } from '@preact/signals';
import { type Book, lookUpScan, type Reader } from '../lending/calls';
import { Counter } from '../lending/counter';
import type { Scan } from '../scanner/keystrokes';
import { day, dayOf } from '../ui/format';
import { t } from '../ui/language';
import { sound } from '../ui/sound';
import { ByIsbn } from './by-isbn';

/** A code that is both a card and a barcode. Later scans wait for the answer. */
export interface Question {
  code: string;
  name: string;
  title: string;
  answer: (meant: 'card' | 'copy') => void;
}

const PAUSE_MS = 45_000;

/** What scans mean: a card opens its reader, and a barcode then lends, or with no reader open returns. */
export class Desk extends Counter {
  readonly reader = signal<Reader | null>(null);
  readonly question = signal<Question | null>(null);
  /** The name or title that is looked for. */
  readonly sought = signal('');
  readonly byIsbn = new ByIsbn(this);
  private pause?: ReturnType<typeof setTimeout>;

  scan(scan: Scan): void {
    if (this.question.value) sound('bad');
    this.keepOpen();
    this.queue.add({ code: scan.code, run: () => this.handle(scan) });
  }

  /** In its turn, so that scans made before it still go on the card. */
  close(): void {
    this.queue.add({ run: () => void (this.reader.value = null) });
  }

  /** After a pause the reader closes, so that the next person's books do not go on this card. */
  keepOpen(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(
      () => (this.reader.value ?? this.queue.codes[0]) && this.close(),
      PAUSE_MS,
    );
  }

  pickReader(reader: Reader): void {
    this.sought.value = '';
    this.queue.add({ code: reader.card, run: () => this.open(reader) });
  }

  pickBook(book: Book): void {
    this.sought.value = '';
    this.queue.add({ code: book.title, run: () => this.byIsbn.take(book, this.reader.value) });
  }

  private async handle(scan: Scan): Promise<void> {
    const { reader, copy, book, isbn, readAs: code = scan.code } = await lookUpScan(scan);
    const open = this.reader.value;
    const isCard = reader && (!copy || (await this.ask(code, reader.name, copy.title)) === 'card');
    if (isCard) this.open(reader);
    else if (copy && open) await this.lend(copy, open);
    else if (copy) await this.takeBack(copy.barcode);
    else if (book) await this.byIsbn.take(book, open);
    else if (isbn) this.byIsbn.offerToCatalogue(isbn, open);
    else this.unknown(code, open);
  }

  private unknown(code: string, open: Reader | null): void {
    // It may be the next person's card, or their name.
    this.reader.value = null;
    const closed = open
      ? [t('{0} is closed. Scan the card again to go on lending.', open.name)]
      : [];
    if (/\d/.test(code)) {
      this.tell({
        tone: 'bad',
        headline: t('Unknown code: {0}', code),
        details: [t('No card or copy has this code.'), ...closed],
      });
      return;
    }
    this.sought.value = code;
    this.tell({
      tone: 'warn',
      headline: t('Looking for "{0}"', code),
      details: [t('No card or copy has this code.'), ...closed],
    });
  }

  private async ask(code: string, name: string, title: string): Promise<'card' | 'copy'> {
    sound('bad');
    const meant = await new Promise<'card' | 'copy'>((answer) => {
      this.question.value = { code, name, title, answer };
    });
    this.question.value = null;
    return meant;
  }

  private open(reader: Reader): void {
    this.reader.value = reader;
    this.keepOpen();
    const { leftAt, blocked, note } = reader;
    const details = [
      leftAt && t('Left on {0}', day(dayOf(leftAt))),
      blocked && t('Blocked: {0}', blocked),
      note,
    ].flatMap((text) => text ?? []);
    this.tell({
      tone: details.length > 0 ? 'warn' : 'info',
      headline: t('Card of {0}', reader.name),
      details,
    });
  }
}
