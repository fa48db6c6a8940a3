import { effect, type Signal, signal } from '@preact/signals';
import { user } from '../api/session';
import { type Book, newKey } from '../lending/calls';
import type { ShelvingField } from './copy-fields';

export type Shelving = Record<ShelvingField, string>;

/** A copy as it was when it was scanned. A blank shelf mark is proposed once the book is known. */
export interface Sticker {
  barcode?: string;
  shelving: Shelving;
  markStart: string;
  movedIn: boolean;
}

/** A scanned book that is not in the catalogue yet. */
export interface WaitingBook {
  /** Its ISBN, or a made-up key if it has none. */
  key: string;
  state: 'asking' | 'notFound' | 'failed' | 'found';
  /** Why it failed. */
  problem?: string;
  /** Once it is found, and until its stickers are saved. */
  bookId?: string;
  stickers: Sticker[];
}

/** The book that the next sticker goes on: one of the catalogue, or the key of one that waits. */
export type InHand = Book | string | null;

export const keyWithoutIsbn = (): string => `none ${newKey()}`;
export const isbnIn = (key: string): string => (key.startsWith('none') ? '' : key);

const HEARTBEAT_MS = 10_000;
// Browsers slow the timers of a hidden tab to one a minute.
const ABANDONED_MS = 180_000;

interface Stored {
  books: WaitingBook[];
  /** When its tab was last known to be open. */
  aliveAt: number;
}

/** Takes over the lists of this account's tabs that are closed. */
function adoptLists(prefix: string): WaitingBook[] {
  const books = new Map<string, WaitingBook>();
  for (const name of Object.keys(localStorage).filter((one) => one.startsWith(prefix))) {
    const stored = JSON.parse(localStorage.getItem(name) ?? '') as Stored;
    if (Date.now() - stored.aliveAt < ABANDONED_MS) continue;
    for (const book of stored.books)
      books.set(book.key, {
        ...book,
        stickers: [...(books.get(book.key)?.stickers ?? []), ...book.stickers],
      });
    localStorage.removeItem(name);
  }
  return [...books.values()];
}

/** Kept in the browser, so that a reload or a closed tab loses no sticker. Each tab has a list of its own. */
export function storedWaitingBooks(): Signal<WaitingBook[]> {
  const prefix = `waiting books ${user.peek()?.id ?? ''} `;
  const name = prefix + newKey();
  const books = signal<WaitingBook[]>([]);
  let isClosed = false;
  const store = (): void => {
    const stored: Stored = { books: books.value, aliveAt: isClosed ? 0 : Date.now() };
    if (stored.books.length > 0) localStorage.setItem(name, JSON.stringify(stored));
    else localStorage.removeItem(name);
  };
  try {
    books.value = adoptLists(prefix);
    effect(store);
    setInterval(store, HEARTBEAT_MS);
    for (const type of ['pagehide', 'pageshow']) {
      addEventListener(type, () => {
        isClosed = type === 'pagehide';
        store();
      });
    }
  } catch {
    // A browser that stores nothing keeps them for as long as the page is open.
  }
  return books;
}
