/** What carries over from one book of a shelf to the next. */
export interface ShelfInHand {
  location: string;
  type: string;
  markStart: string;
  movedIn: boolean;
}

const KEY = 'library-shelf';

/** Kept through a reload, and not until next week, when another shelf is in hand. */
export const recallShelf = (): ShelfInHand => ({
  location: '',
  type: '',
  markStart: '',
  movedIn: false,
  ...(JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Partial<ShelfInHand>),
});

export const rememberShelf = (shelf: ShelfInHand): void =>
  sessionStorage.setItem(KEY, JSON.stringify(shelf));
