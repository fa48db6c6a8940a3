import { Injectable } from '@nestjs/common';
import { absorbBook, compareBooks } from '../../books/absorb-book.js';
import { BookEntity } from '../../books/book.entity.js';
import { handToLibrary } from '../../books/hand-to-library.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { lock } from '../../core/database/locks.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { ApiError, invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { replaceOnLists } from '../catalogue/shelf-lists.service.js';
import { closeHold } from '../circulation/hold-shelf.js';
import { type LiveHold, liveHoldsAsJson } from '../circulation/queue.js';
import { type Action, Desk } from '../desk/desk.js';
import { lockAll } from '../desk/locks.js';
import type { MergeBooks, MergedBooks } from './merge.dto.js';

/** The live holds of both books as one queue, and the spare ones: of a reader who has the other book, or two holds. A ready one counts first. */
async function queueOf(
  { tx }: Action,
  bookIds: string[],
): Promise<{ holds: LiveHold[]; spare: LiveHold[] }> {
  const { holds } = await sql<{
    holds: LiveHold[];
  }>`SELECT ${liveHoldsAsJson(fragment`ANY(${bookIds})`)} AS holds`.one(tx);
  const readyFirst = holds.toSorted(
    (a, b) => Number(b.state === 'ready') - Number(a.state === 'ready'),
  );
  const readers = new Set<string>();
  const isSecond = ({ readerId }: LiveHold): boolean => readers.size === readers.add(readerId).size;
  const served = await sql<{ id: string }>`
    SELECT id FROM holds WHERE book_id = ANY(${bookIds}) AND closed_at IS NULL AND EXISTS (SELECT FROM loans
      WHERE reader_id = holds.reader_id AND state = 'open' AND book_id = ANY(${bookIds}) AND book_id <> holds.book_id)`.rows(
    tx,
  );
  const isServed = (hold: LiveHold): boolean => served.some(({ id }) => id === hold.id);
  return { holds, spare: readyFirst.filter((hold) => isServed(hold) || isSecond(hold)).reverse() };
}

@Injectable()
export class MergeService {
  constructor(private readonly desk: Desk) {}

  merge(id: string, { duplicateId, dryRun }: MergeBooks, actor: Actor): Promise<MergedBooks> {
    if (duplicateId === id) throw invalidField('duplicateId', msg`must be another book`);
    const ids = [id, duplicateId];
    return this.desk.act(async (action) => {
      const { tx } = action;
      if (!dryRun) {
        // An import chooses its books long before it locks them.
        await lock(tx, 'imports');
        await lockAll(tx, 'books', fragment`SELECT unnest(${ids}::uuid[])`, 'UPDATE');
      }
      const [book, duplicate] = [
        await tx.findOneBy(BookEntity, { id }),
        await tx.findOneBy(BookEntity, { id: duplicateId }),
      ];
      if (!book || !duplicate)
        throw new ApiError('notFound', msg`There is no such book`, {
          field: book ? 'duplicateId' : undefined,
        });

      const { holds, spare } = await queueOf(action, ids);
      const moving = fragment`book_id = ${duplicateId}`;
      const counts = {
        copies: await countOf(tx, fragment`copies WHERE ${moving}`),
        loans: await countOf(tx, fragment`loans WHERE ${moving}`),
        holds: await countOf(tx, fragment`holds WHERE ${moving} AND closed_at IS NULL`),
        holdsCancelled: spare.length,
      };
      const report = { ...counts, ...compareBooks(book, duplicate) };
      if (dryRun) return report;

      for (const hold of spare) await closeHold(action, hold, holds, 'cancelled');
      await sql`UPDATE copies SET book_id = ${id}, is_edited = true WHERE ${moving}`.run(tx);
      await sql`UPDATE loans SET book_id = ${id} WHERE ${moving}`.run(tx);
      await sql`UPDATE holds SET book_id = ${id} WHERE ${moving}`.run(tx);
      await replaceOnLists(tx, duplicateId, id);
      await absorbBook(tx, book, duplicate);
      if (counts.copies > 0) await handToLibrary(tx, fragment`${id}`);
      await audit(tx, 'books.merged', actor, id, {
        duplicateId,
        title: duplicate.title,
        isbn: duplicate.isbn,
        copies: counts.copies,
      });
      return report;
    });
  }
}
