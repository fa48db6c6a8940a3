import { signal } from '@preact/signals';
import pLimit from 'p-limit';
import { api, Failure } from '../api/client';
import { type Book, lookUpIsbn, lookUpScan, readBook } from '../lending/calls';
import { Workbench } from '../lending/outcomes';
import { keysAtRest, type Scan } from '../scanner/keystrokes';
import { fromDecimal } from '../ui/format';
import { t } from '../ui/language';
import { addCopy, type ShelvingField, shelvingIn } from './copy-fields';
import { isFromCover } from './cover-codes';
import { ShelfInHand } from './shelf-in-hand';
import { markFor } from './shelf-mark';
import {
  type InHand,
  isbnIn,
  keyWithoutIsbn,
  type Sticker,
  storedWaitingBooks,
  type WaitingBook,
} from './waiting-books';

/**
 * What scans mean while books are added: an ISBN takes its book in hand, and a new sticker then becomes
 * a copy of it. Look-ups have a line of their own, and stickers wait with their ISBN meanwhile.
 */
export class Cataloguer extends Workbench {
  readonly inHand = signal<InHand>(null);
  readonly waiting = storedWaitingBooks();
  readonly shelf = new ShelfInHand(() => this.inHand.value);
  readonly pairsIsbns = true;
  private lastSticker = '';
  /** Undo is for this one alone, though an earlier one may be saved after it. */
  private newest?: Sticker;
  // So that a single one that hangs holds up no other. With more, they would only wait for the sources' pace.
  private readonly lookUps = pLimit(2);

  constructor() {
    super();
    for (const { key, state, bookId } of this.waiting.peek()) {
      if (state === 'asking' || state === 'failed') this.lookUp(key);
      else if (bookId)
        this.queue.add({
          code: isbnIn(key),
          run: async () => this.saveStickers(key, await readBook(bookId)),
        });
    }
  }

  scan(scan: Scan): void {
    this.queue.add({ code: scan.code, run: () => this.handle(scan) });
  }

  take(next: InHand): void {
    this.shelf.leaveBook();
    this.inHand.value = next;
  }

  /** For a book with no ISBN. */
  awaitTitle(): void {
    const key = keyWithoutIsbn();
    this.change(key, { state: 'notFound' });
    this.take(key);
    this.tell({
      tone: 'info',
      headline: t('It has no ISBN'),
      details: [t('Type its title, and scan its sticker.')],
    });
  }

  discard(key: string): void {
    this.waiting.value = this.waiting.value.filter((other) => other.key !== key);
    if (this.inHand.value === key) this.take(null);
  }

  lookUp(key: string): void {
    this.change(key, { state: 'asking' });
    void this.lookUps(async () => {
      try {
        const { book, matched } = await lookUpIsbn(key);
        if (matched)
          this.tell({
            tone: 'info',
            headline: book.title,
            details: [t('The library had this book with no ISBN, and it has been given {0}.', key)],
            isIdle: true,
          });
        this.settle(key, book);
      } catch (error) {
        const { status, message } = Failure.from(error);
        if (!this.find(key)) return;
        const isUnknown = status === 404;
        this.change(key, isUnknown ? { state: 'notFound' } : { state: 'failed', problem: message });
        this.tell({
          tone: 'warn',
          headline: isUnknown ? t('{0} was not found', key) : t('{0} could not be looked up', key),
          details: [
            isUnknown
              ? t('Put the book aside, and type its title when you like.')
              : t('Put the book aside. Try again later, or type its title.'),
          ],
          isIdle: true,
        });
      }
    });
  }

  /** The waiting book has been found, or typed in. */
  settle(key: string, book: Book, { takesItInHand = false } = {}): void {
    if (!this.find(key)) return;
    this.change(key, { state: 'found', bookId: book.id });
    const run = async (): Promise<void> => {
      if (this.inHand.value === key) this.inHand.value = book;
      else if (takesItInHand) this.take(book);
      if (this.inHand.value === book) await this.shelf.propose(book);
      await this.saveStickers(key, book);
    };
    this.queue.add({ code: book.title, run });
  }

  async addSticker(barcode?: string): Promise<void> {
    const [book, sticker] = [this.inHand.value, this.shelf.stickerFor(barcode)];
    // Refuses a bad price now, while the book is at hand.
    fromDecimal(sticker.shelving.price);
    this.lastSticker = barcode ?? this.lastSticker;
    this.newest = sticker;
    if (typeof book === 'string') {
      this.change(book, { stickers: [...(this.find(book)?.stickers ?? []), sticker] });
      this.tell({
        tone: 'info',
        headline: t('{0} is noted', barcode ?? t('A copy')),
        details: [t('It is added as soon as the book has its title.')],
        undo: () => this.queue.add({ run: () => this.dropSticker(book, sticker) }),
      });
    } else if (book) await this.addCopy(book, sticker);
  }

  private find(key: string): WaitingBook | undefined {
    return this.waiting.value.find((book) => book.key === key);
  }

  private change(key: string, changes: Partial<WaitingBook>): void {
    const all = this.waiting.value;
    this.waiting.value = this.find(key)
      ? all.map((book) => (book.key === key ? { ...book, ...changes } : book))
      : [{ key, state: 'asking', stickers: [], ...changes }, ...all];
  }

  private dropSticker(key: string, sticker: Sticker): void {
    const { stickers = [] } = this.find(key) ?? {};
    // Its book was found or discarded meanwhile.
    if (!stickers.includes(sticker)) return;
    this.change(key, { stickers: stickers.filter((other) => other !== sticker) });
    this.tell({ tone: 'info', headline: t('Undone'), details: [sticker.barcode ?? t('A copy')] });
  }

  private async saveStickers(key: string, book: Book): Promise<void> {
    const { stickers = [] } = this.find(key) ?? {};
    if (stickers.length === 0) this.tell({ tone: 'info', headline: book.title, details: [] });
    for (const [at, sticker] of stickers.entries()) {
      const callNumber = sticker.shelving.callNumber || (await markFor(book, sticker.markStart));
      await this.addCopy(book, sticker, callNumber).catch((error: unknown) => {
        const failure = Failure.from(error);
        if (failure.isTemporary) throw failure;
        this.tell({
          tone: 'bad',
          headline: t('{0} was not added to {1}', sticker.barcode ?? t('A copy'), book.title),
          details: [failure.message],
        });
      });
      this.change(key, { stickers: stickers.slice(at + 1) });
    }
    this.discard(key);
  }

  private async addCopy(
    book: Book,
    sticker: Sticker,
    callNumber = sticker.shelving.callNumber,
  ): Promise<void> {
    const { barcode, movedIn } = sticker;
    const shelving = { ...sticker.shelving, callNumber };
    const { id, outcome } = await addCopy({
      bookId: book.id,
      barcode,
      movedIn,
      ...shelvingIn((name) => shelving[name as ShelvingField]),
    });
    const run = async (): Promise<void> => {
      await api.DELETE('/api/v1/copies/{id}', { params: { path: { id } } });
      this.tell({ tone: 'info', headline: t('Undone'), details: [book.title] });
    };
    this.tell({
      ...outcome,
      isIdle: sticker !== this.newest,
      undo: () => this.queue.add({ code: t('undoing of {0}', book.title), run }),
    });
  }

  private holds(book: Book): boolean {
    const last = this.inHand.value;
    return typeof last === 'object' && last?.id === book.id;
  }

  /** By its ISBN, or by the barcode of one of its copies. */
  private async open(book: Book, barcode?: string): Promise<void> {
    if (barcode && this.inHand.value !== null && !this.holds(book)) {
      // Either book may be meant now, so the next sticker goes on neither.
      this.take(null);
      this.tell({
        tone: 'bad',
        headline: t('{0} is on {1} already', barcode, book.title),
        details: [
          t(
            'Nothing was added. Scan the ISBN and another sticker, or this label again to open its book.',
          ),
        ],
      });
      return;
    }
    if (!this.holds(book)) {
      this.take(book);
      await this.shelf.propose(book);
    }
    this.tell({
      tone: 'info',
      headline: book.title,
      details: barcode ? [t('{0} is one of its copies already.', barcode)] : [],
    });
  }

  /** It may be the next book's, so the next sticker must not go on this one. */
  private doubtCover(code: string): void {
    const [book, shelving] = [this.inHand.value, this.shelf.shelving.value];
    const run = async (): Promise<void> => {
      // A book that waited may have been found since.
      if (typeof book !== 'string' || this.find(book)) this.take(book);
      else if (isbnIn(book)) await this.handle({ code: book });
      else throw Failure.saying(t('{0} was not added, since no book is open', code));
      if (shelving.callNumber) this.shelf.set(shelving);
      await this.addSticker(code);
    };
    this.take(null);
    this.tell({
      tone: 'bad',
      headline: t("{0} looks like a shop's barcode, or a misread ISBN", code),
      details: [t('Nothing was added. Type the ISBN from inside the book.')],
      choices: book
        ? [
            [
              t(
                'It is our sticker for {0}',
                typeof book === 'string' ? isbnIn(book) || t('It has no ISBN') : book.title,
              ),
              () => this.queue.add({ code, run }),
            ],
          ]
        : [],
    });
  }

  private async handle(scan: Scan): Promise<void> {
    const { reader, copy, book, isbn, readAs: code = scan.code } = await lookUpScan(scan);
    await keysAtRest();
    const refuse = (headline: string): void => this.tell({ tone: 'bad', headline, details: [] });
    if (book) await this.open(book, copy?.barcode);
    else if (isbn) {
      this.take(isbn);
      if (this.find(isbn)?.state !== 'asking') this.lookUp(isbn);
      this.tell({
        tone: 'info',
        headline: t('Looking up {0}', isbn),
        details: [t('There is no need to wait.')],
      });
    } else if (reader) refuse(t('{0} is the card of {1}', code, reader.name));
    else if (
      this.waiting.value.some(({ stickers }) =>
        stickers.some(({ barcode }) => barcode?.toLowerCase() === code.toLowerCase()),
      )
    )
      refuse(t('{0} is noted already', code));
    else if (isFromCover(code, this.lastSticker)) this.doubtCover(code);
    else if (this.inHand.value !== null) await this.addSticker(code);
    else refuse(t('{0} was not added, since no book is open', code));
  }
}
