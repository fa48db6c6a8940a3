import type { INestApplicationContext } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { BooksService } from '../../books/books.service.js';
import { validate } from '../../core/http/validation/validate.js';
import { ShelfListsService } from '../../lending/catalogue/shelf-lists.service.js';
import { CopiesService } from '../../lending/copies/copies.service.js';
import { HoldsService } from '../../lending/holds/holds.service.js';
import { LoansService } from '../../lending/loans/loans.service.js';
import { ReturnsService } from '../../lending/loans/returns.service.js';
import { LendingPolicy } from '../../lending/policy/policy.dto.js';
import { PolicyService } from '../../lending/policy/policy.service.js';
import { ReadersService } from '../../lending/readers/readers.service.js';
import { BOOKS, LISTS } from './demo-books.js';
import { POLICY, PUPILS } from './demo-data.js';

const POPULAR_BOOKS = 4;
const LENT_BOOKS = 30;
const NEW_BOOKS = 12;
const NON_FICTION = ['Science', 'History'];

interface Stocked {
  bookId: string;
  barcodes: string[];
}

/** What happens at the desk, and how many days ago. */
type Event = [daysAgo: number, act: () => Promise<unknown>];

async function stock(services: INestApplicationContext, librarian: Principal): Promise<Stocked[]> {
  const shelves: Stocked[] = [];
  for (const [at, book] of BOOKS.entries()) {
    const { id: bookId } = await services.get(BooksService).create({ ...book }, librarian);
    const barcodes = (at < POPULAR_BOOKS ? [1, 2] : [1]).map(
      (nth) => `B${String(at + 1).padStart(3, '0')}${nth}`,
    );
    const isFiction = !NON_FICTION.includes(book.gender);
    const location = isFiction ? 'Main room' : 'Study corner';
    const movedIn = at < BOOKS.length - NEW_BOOKS;
    const callNumber = `${isFiction ? 'F' : 'NF'} ${book.author.replace(/.* /, '').slice(0, 3).toUpperCase()}`;
    for (const barcode of barcodes)
      await services
        .get(CopiesService)
        .create({ bookId, barcode, callNumber, location, price: 899, movedIn });
    shelves.push({ bookId, barcodes });
  }
  return shelves;
}

function eventsOf(services: INestApplicationContext, user: Principal, shelves: Stocked[]): Event[] {
  const caller = { user, actor: {} };
  const cardOf = (pupil: number): string | undefined => PUPILS[pupil % PUPILS.length]?.card;
  const loan = (barcode: string, pupil: number, from: number, back?: number): Event[] => [
    [from, () => services.get(LoansService).lend({ barcode, card: cardOf(pupil) }, caller)],
    ...(back === undefined
      ? []
      : [[back, () => services.get(ReturnsService).scan({ barcode }, user)] satisfies Event]),
  ];
  const hold = (bookId: string, pupil: number, daysAgo: number): Event => [
    daysAgo,
    () => services.get(HoldsService).place({ bookId, card: cardOf(pupil) }, caller),
  ];

  return shelves.flatMap(({ bookId, barcodes: [first = '', second] }, at): Event[] => {
    // Some of the later ones went round a class at the start of term, and are back.
    if (at >= LENT_BOOKS)
      return at < BOOKS.length - NEW_BOOKS && at % 2 === 0
        ? Array.from({ length: 5 + (at % 3) }, (_, nth) =>
            loan(first, at + nth, 84 - nth * 8, 78 - nth * 8),
          ).flat()
        : [];
    // Each of these was read earlier in the term, and every fifth came back late.
    const earlier = [
      ...(at % 2 === 0 ? loan(first, at + 3, 85 - at, 75 - at) : []),
      ...(at % 5 === 0 ? loan(first, at + 5, 45, 25) : loan(first, at + 5, 44 - (at % 9), 32)),
    ];
    if (second) {
      // Both copies are out and two pupils wait. One copy has come back, and is on the hold shelf.
      const out = [
        ...loan(first, at + 8, 12, at === 0 ? 1 : undefined),
        ...loan(second, at + 12, 9),
      ];
      return [...earlier, ...out, hold(bookId, at % 2 ? at + 16 : 0, 6), hold(bookId, at + 20, 4)];
    }
    if (at % 3 === 0) return [...earlier, ...loan(first, at, at % 2 ? 22 : 5)];
    return at === 10 ? [...earlier, hold(bookId, 7, 0)] : earlier;
  });
}

/** Plays a term through the services themselves, so that all of it obeys the rules. */
export async function playTerm(
  services: INestApplicationContext,
  librarian: Principal,
  pupilAccountId: string,
  goBack: (days: number) => void,
): Promise<void> {
  await services.get(PolicyService).replace(validate(LendingPolicy, POLICY), {});
  const shelves = await stock(services, librarian);
  for (const { titles, ...list } of LISTS) {
    const bookIds = titles.flatMap(
      (title) => shelves[BOOKS.findIndex((book) => book.title === title)]?.bookId ?? [],
    );
    await services.get(ShelfListsService).create({ ...list, published: true, bookIds });
  }
  for (const [at, pupil] of PUPILS.entries())
    await services
      .get(ReadersService)
      .create({ ...pupil, userId: at === 0 ? pupilAccountId : null }, {});
  for (const [daysAgo, act] of eventsOf(services, librarian, shelves).sort(([a], [b]) => b - a)) {
    goBack(daysAgo);
    await act();
  }
}
