import { signal } from '@preact/signals';
import type { Book } from '../lending/calls';
import { keysAtRest } from '../scanner/keystrokes';
import { markFor, startOf } from './shelf-mark';
import type { InHand, Shelving, Sticker } from './waiting-books';

const KEY = 'library-shelf';

interface Stored {
  location?: string;
  type?: string;
  markStart?: string;
  movedIn?: boolean;
}

/** What the next copy is given, and what of that carries over from one book of a shelf to the next. */
export class ShelfInHand {
  readonly shelving = signal<Shelving>({ callNumber: '', location: '', type: '', price: '' });
  readonly movedIn = signal(false);
  private markStart: string;
  private proposed = '';

  /** Kept through a reload, and not until next week, when another shelf is in hand. */
  constructor(private readonly bookInHand: () => InHand) {
    const stored = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Stored;
    this.set({ location: stored.location ?? '', type: stored.type ?? '' });
    this.markStart = stored.markStart ?? '';
    this.movedIn.value = stored.movedIn ?? false;
    addEventListener('pagehide', () => {
      const { location, type } = this.shelving.value;
      const kept: Stored = {
        location,
        type,
        markStart: this.nextMarkStart(),
        movedIn: this.movedIn.value,
      };
      sessionStorage.setItem(KEY, JSON.stringify(kept));
    });
  }

  set(changes: Partial<Shelving>): void {
    this.shelving.value = { ...this.shelving.value, ...changes };
  }

  /** The location, the type and the start of a typed shelf mark stay. */
  leaveBook(): void {
    this.markStart = this.nextMarkStart();
    this.proposed = '';
    this.set({ callNumber: '', price: '' });
  }

  async propose(book: Book): Promise<void> {
    this.proposed = await markFor(book, this.markStart);
    await keysAtRest();
    if (!this.shelving.value.callNumber) this.set({ callNumber: this.proposed });
  }

  stickerFor(barcode?: string): Sticker {
    const { shelving, markStart, movedIn } = this;
    return { barcode, shelving: shelving.value, markStart, movedIn: movedIn.value };
  }

  /** From the shelf mark of the book in hand, if that was typed. */
  private nextMarkStart(): string {
    const { callNumber } = this.shelving.value;
    return callNumber === this.proposed ? this.markStart : startOf(callNumber, this.bookInHand());
  }
}
