import { signal } from '@preact/signals';
import { api } from '../api/client';
import { type Book, fetchBook, lookUpScan } from '../lending/calls';
import { Workbench } from '../lending/outcomes';
import type { Scan } from '../scanner/keystrokes';
import { t } from '../ui/language';
import { sound } from '../ui/sound';
import { addCopy, type ShelvingField, shelvingIn } from './copy-fields';

function hasCheckDigit(digits: string): boolean {
  const sum = Array.from(digits)
    .reverse()
    .reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1), 0);
  return sum % 10 === 0;
}

/** A UPC or an EAN, with any add-on. Fourteen digits are more often a library's own, as are codes that start with 2. */
function isFromCover(code: string): boolean {
  const [, upc, ean] = /^(?!2)(?:(\d{12})(?:\d{5})?|(\d{13})(?:\d{2}|\d{5})?)$/.exec(code) ?? [];
  return /^(97[89]\d{10}|[013-9]\d{16,17}$)/.test(code) || hasCheckDigit(upc ?? ean ?? '1');
}

/** What scans mean while books are added: an ISBN opens its book, and a new sticker then becomes a copy of it. */
export class Cataloguer extends Workbench {
  readonly book = signal<Book | null>(null);
  /** The ISBNs of the books that wait to be typed in; blank for one that has none. */
  readonly untitled = signal<string[]>([]);
  readonly shelving = signal<Record<ShelvingField, string>>({
    callNumber: '',
    location: '',
    type: '',
    price: '',
  });

  scan(scan: Scan): void {
    this.queue.add({ code: scan.code, run: () => this.handle(scan) });
  }

  /** The location and the type stay, for the next book of the shelf. */
  open(book: Book | null): void {
    if (book?.id !== this.book.value?.id)
      this.shelving.value = { ...this.shelving.value, callNumber: '', price: '' };
    this.book.value = book;
  }

  awaitTitle(isbn: string): void {
    this.open(null);
    this.untitled.value = [...new Set([isbn, ...this.untitled.value])];
  }

  stopWaiting(isbn: string): void {
    this.untitled.value = this.untitled.value.filter((other) => other !== isbn);
  }

  async addCopy(book: Book, barcode?: string): Promise<void> {
    const { id, outcome } = await addCopy({
      bookId: book.id,
      barcode,
      ...shelvingIn((name) => this.shelving.value[name as ShelvingField]),
    });
    const run = async (): Promise<void> => {
      await api.DELETE('/api/v1/copies/{id}', { params: { path: { id } } });
      this.tell({ tone: 'info', headline: t('Undone'), details: [book.title] });
    };
    this.tell({
      ...outcome,
      undo: () => this.queue.add({ code: t('undoing of {0}', book.title), run }),
    });
  }

  /** It may be the next book's, so the next sticker must not go on this one. */
  private doubtCover(code: string): void {
    const book = this.book.value;
    const add = (to: Book) => (): void => {
      this.open(to);
      this.queue.add({ code, run: () => this.addCopy(to, code) });
    };
    this.open(null);
    this.tell({
      tone: 'bad',
      headline: t("{0} looks like a shop's barcode, or a misread ISBN", code),
      details: [t('Nothing was added. Type the ISBN from inside the book.')],
      choices: book ? [[t('It is our sticker for {0}', book.title), add(book)]] : [],
    });
  }

  private async handle(scan: Scan): Promise<void> {
    const { reader, copy, book: known, isbn, readAs: code = scan.code } = await lookUpScan(scan);
    const refuse = (headline: string): void => this.tell({ tone: 'bad', headline, details: [] });
    // If the look-up fails, the next sticker must not go on the last book.
    if (isbn) this.open(null);
    const book = known ?? (isbn && (await fetchBook(isbn)));
    if (book) {
      this.open(book);
      this.tell({
        tone: 'info',
        headline: book.title,
        details: copy ? [t('{0} is one of its copies already.', copy.barcode)] : [],
      });
    } else if (isbn) {
      this.awaitTitle(isbn);
      sound('warn');
    } else if (reader) refuse(t('{0} is the card of {1}', code, reader.name));
    else if (isFromCover(code)) this.doubtCover(code);
    else if (this.book.value) await this.addCopy(this.book.value, code);
    else refuse(t('{0} was not added, since no book is open', code));
  }
}
