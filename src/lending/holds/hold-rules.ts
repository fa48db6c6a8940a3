import { msg } from '../../core/languages/phrase.js';
import type { LiveHold } from '../circulation/queue.js';
import { readerRefusals } from '../circulation/reader-rules.js';
import type { ReaderStatus } from '../circulation/reader-status.js';
import { type Refusal, refusalsOf } from '../desk/refusals.js';
import { ruleFor } from '../policy/policy-rules.js';
import type { Moment } from '../policy/policy.service.js';

interface WantedBook {
  id: string;
  holds: LiveHold[];
  hasLendableCopy: boolean;
}

export function holdRefusals(book: WantedBook, reader: ReaderStatus, moment: Moment): Refusal[] {
  const { id, name, category, openLoans, liveHolds } = reader;
  const { maxHolds } = ruleFor(moment.policy.rules, category, null);
  return [
    ...refusalsOf({
      alreadyHeld:
        book.holds.some(({ readerId }) => readerId === id) &&
        msg`${name} has a hold on this book already`,
      alreadyBorrowed:
        openLoans.some(({ bookId }) => bookId === book.id) && msg`${name} has this book on loan`,
      noCopies: !book.hasLendableCopy && msg`The library has no copy of this book to lend`,
      tooManyHolds:
        liveHolds >= maxHolds &&
        msg`${name} has ${liveHolds} on hold, and the limit is ${maxHolds}`,
    }),
    ...readerRefusals(reader, moment),
  ];
}
