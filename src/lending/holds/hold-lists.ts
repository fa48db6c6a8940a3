import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, Parameters } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, readPage, toPage } from '../../core/http/page.js';
import { msg } from '../../core/languages/phrase.js';
import { isActiveOn } from '../circulation/queue.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import { PolicyService } from '../policy/policy.service.js';
import { COPY_COLUMNS } from '../records/copies.dto.js';
import { type CopyToPull, type Hold, HOLD_COLUMNS, type HoldQuery } from '../records/holds.dto.js';
import { withReaderDetails } from '../records/reader-details.js';

const SHELF_ORDER = 'lower(location), lower(call_number), barcode_key';

// A book's nth active hold is paired with its nth available copy.
const TO_PULL = `(
    SELECT holds.id AS hold_id, book_id, reader_id, name, row_number() OVER (PARTITION BY book_id ORDER BY holds.id) AS nth
    FROM holds JOIN readers ON readers.id = reader_id WHERE ${isActiveOn('$1::date')}
  ) waiting, LATERAL (
    SELECT * FROM copies WHERE book_id = waiting.book_id AND state = 'available' ORDER BY ${SHELF_ORDER} OFFSET nth - 1 LIMIT 1
  ) copies`;

function selectionOf({ readerId, bookId, state }: Partial<HoldQuery>, user: Principal) {
  const parameters = new Parameters();
  const where = allOf(
    visibleTo(user, 'reader_id', parameters),
    readerId && `reader_id = ${parameters.add(readerId)}`,
    bookId && `book_id = ${parameters.add(bookId)}`,
    state && `state = ${parameters.add(state)}`,
  );
  return {
    table: 'holds',
    columns: withReaderDetails(HOLD_COLUMNS, isAtDesk(user)),
    where,
    parameters,
  };
}

export async function findHold(manager: EntityManager, id: string, user: Principal): Promise<Hold> {
  const { columns, where, parameters } = selectionOf({}, user);
  const [hold] = await manager.query<Hold[]>(
    `SELECT ${columns} FROM holds WHERE ${where} AND id = ${parameters.add(id)}`,
    parameters.values,
  );
  if (!hold) throw notFound(msg`There is no such hold`);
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
    const copies = await this.database.rows<CopyToPull>(
      `SELECT ${COPY_COLUMNS}, hold_id AS "holdId", reader_id AS "readerId", name AS "readerName"
       FROM ${TO_PULL} ORDER BY ${SHELF_ORDER} LIMIT $2 OFFSET $3`,
      [today, query.size, offsetOf(query)],
    );
    const [total] = await this.database.rows<{ count: number }>(`SELECT count(*) FROM ${TO_PULL}`, [
      today,
    ]);
    return toPage(copies, total?.count ?? 0, query);
  }
}
