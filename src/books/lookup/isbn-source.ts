import type { BookEntity } from '../book.entity.js';

export type Edition = Omit<
  BookEntity,
  'id' | 'isbn' | 'createdBy' | 'importId' | 'isbn13' | 'words' | `${string}Key`
>;

export interface Asking {
  headers: Record<string, string>;
  /** To be awaited before each request but the first, which has had its turn. */
  nextTurn: () => Promise<void>;
  /** Worth further requests for a description, since nobody waits. */
  isThorough?: boolean;
}

export interface IsbnSource {
  /** Names its pace among all instances. */
  readonly key: string;
  readonly name: string;
  readonly pauseMs: number;
  /** Nothing if it says that it has no such book. It throws if it says neither. */
  find(isbn: string, asking: Asking): Promise<Edition | undefined>;
  /** Whether a picture at this address is its own. */
  serves(url: URL, isRedirected: boolean): boolean;
}
