import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, countOf, fragment, type Selection, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, readPage, toPage } from '../../core/http/page.js';
import { isActiveOn, QUEUE_ORDER } from '../circulation/queue.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import type { Day } from '../policy/days.js';
import { PolicyService } from '../policy/policy.service.js';
import { copyColumns, SHELF_ORDER } from '../records/copy-fields.js';
import type { CopyToPull, Hold, HoldQuery } from '../records/holds.dto.js';
import { withReaderDetails } from '../records/reader-details.js';

export const HOLD_COLUMNS = fragment`id, book_id AS "bookId", (SELECT title FROM books WHERE id = book_id) AS title /* not null */,
  reader_id AS "readerId", placed_at AS "placedAt", state,
  CASE state WHEN 'queued' THEN (
    SELECT count(*) FROM holds ahead
    WHERE ahead.book_id = holds.book_id AND ahead.closed_at IS NULL AND ahead.state = 'queued'
      AND coalesce(ahead.queue_key, ahead.id) <= ${QUEUE_ORDER}
  ) END AS position,
  (SELECT barcode FROM copies WHERE id = copy_id), pickup_by AS "pickupBy", suspended_until AS "suspendedUntil"`;

// A book's nth active hold is paired with its nth available copy.
const toPullOn = (today: Day) => fragment`(
    SELECT holds.id AS hold_id, book_id, reader_id, name, row_number() OVER (PARTITION BY book_id ORDER BY ${QUEUE_ORDER}) AS nth
    FROM holds JOIN readers ON readers.id = reader_id WHERE ${isActiveOn(today)}
  ) waiting, LATERAL (
    SELECT * FROM copies WHERE book_id = waiting.book_id AND state = 'available' ORDER BY ${SHELF_ORDER} OFFSET nth - 1 LIMIT 1
  ) copies`;

function selectionOf({ readerId, bookId, state }: Partial<HoldQuery>, user: Principal): Selection {
  const where = allOf(
    visibleTo(user, fragment`reader_id`),
    readerId && fragment`reader_id = ${readerId}`,
    bookId && fragment`book_id = ${bookId}`,
    state && fragment`state = ${state}`,
  );
  const columns = withReaderDetails(HOLD_COLUMNS, isAtDesk(user));
  return { table: fragment`holds`, columns, where };
}

export async function findHold(manager: EntityManager, id: string, user: Principal): Promise<Hold> {
  const { columns, where } = selectionOf({}, user);
  const hold = await sql<Hold>`SELECT ${columns}
    FROM holds WHERE ${where} AND id = ${id}`.first(manager);
  if (!hold) throw fail.notFound`There is no such hold`;
  return hold;
}

@Injectable()
export class HoldLists {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  list(query: HoldQuery, user: Principal): Promise<Page<Hold>> {
    return readPage(this.database, query, selectionOf(query, user));
  }

  find(id: string, user: Principal): Promise<Hold> {
    return findHold(this.database.manager, id, user);
  }

  async toPull(query: PageQuery): Promise<Page<CopyToPull>> {
    const { today } = await this.policy.moment();
    const copies = await sql<CopyToPull>`
      SELECT ${copyColumns(true)}, hold_id AS "holdId", reader_id AS "readerId" /* not null */, name AS "readerName"
      FROM ${toPullOn(today)}
      ORDER BY ${SHELF_ORDER} LIMIT ${query.size} OFFSET ${offsetOf(query)}`.rows(this.database);
    return toPage(copies, await countOf(this.database, toPullOn(today)), query);
  }
}
