import { signal } from '@preact/signals';
import { type Book, fetchBook, lookUpScan } from '../lending/calls';
import { Workbench } from '../lending/outcomes';
import type { Scan } from '../scanner/keystrokes';
import { t } from '../ui/language';
import { sound } from '../ui/sound';
import { addCopy, type ShelvingField, shelvingIn } from './copy-fields';

/** What scans mean while books are added: an ISBN opens its book, and a new sticker then becomes a copy of it. */
export class Cataloguer extends Workbench {
  readonly book = signal<Book | null>(null);
  /** The ISBN of a book that must be typed in; blank if it has none. */
  readonly untitled = signal<string | null>(null);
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
  open(book: Book | null, untitled: string | null = null): void {
    if (book?.id !== this.book.value?.id)
      this.shelving.value = { ...this.shelving.value, callNumber: '', price: '' };
    this.book.value = book;
    this.untitled.value = untitled;
  }

  async addCopy(barcode?: string): Promise<void> {
    const book = this.book.value;
    if (book)
      this.tell(
        await addCopy({
          bookId: book.id,
          barcode,
          ...shelvingIn((name) => this.shelving.value[name as ShelvingField]),
        }),
      );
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
      this.open(null, isbn);
      sound('warn');
    } else if (reader) refuse(t('{0} is the card of {1}', code, reader.name));
    else if (/^97[89]\d{10}$/.test(code)) {
      this.open(null);
      refuse(t('{0} looks like an ISBN, but has a wrong digit', code));
    } else if (this.book.value) await this.addCopy(code);
    else refuse(t('{0} was not added, since no book is open', code));
  }
}
