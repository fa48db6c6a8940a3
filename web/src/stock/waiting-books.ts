import { effect, type Signal, signal } from '@preact/signals';
import { user } from '../api/session';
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
  /** Blank for one that has none. */
  isbn: string;
  state: 'asking' | 'notFound' | 'failed' | 'found';
  /** Why it failed. */
  problem?: string;
  /** Once it is found, and until its stickers are saved. */
  bookId?: string;
  stickers: Sticker[];
}

/** Kept in the browser, so that a reload or a closed tab loses no sticker. */
export function storedWaitingBooks(): Signal<WaitingBook[]> {
  const key = `waiting books ${user.peek()?.id ?? ''}`;
  const books = signal<WaitingBook[]>([]);
  try {
    books.value = JSON.parse(localStorage.getItem(key) ?? '[]') as WaitingBook[];
    effect(() =>
      books.value.length > 0
        ? localStorage.setItem(key, JSON.stringify(books.value))
        : localStorage.removeItem(key),
    );
  } catch {
    // A browser that stores nothing keeps them for as long as the page is open.
  }
  return books;
}
