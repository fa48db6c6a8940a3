import { Injectable } from '@nestjs/common';
import { demand, type Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, Parameters, type Selection } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { msg } from '../../core/languages/phrase.js';
import { warningsOfCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Calendar } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import {
  type Availability,
  type Copy,
  COPY_COLUMNS,
  type CopyFilters,
  type CopyQuery,
} from '../records/copies.dto.js';

const AVAILABILITY = `
  SELECT wanted.id AS "bookId", count(*) FILTER (WHERE copies.state NOT IN ('lost', 'withdrawn')) AS copies,
    count(*) FILTER (WHERE copies.state = 'available') AS available,
    (SELECT count(*) FROM holds WHERE book_id = wanted.id AND closed_at IS NULL AND state = 'queued') AS holds,
    min((SELECT due_date FROM loans WHERE copy_id = copies.id AND state = 'open' AND NOT was_not_for_loan)) AS "nextDueDate"
  FROM unnest($1::uuid[]) WITH ORDINALITY wanted (id, place) LEFT JOIN copies ON copies.book_id = wanted.id
  GROUP BY wanted.id, place ORDER BY place`;

function notSeen(since: string, calendar: Calendar, parameters: Parameters): string {
  const from = since.includes('T') ? new Date(since) : calendar.startOf(since);
  // Forgetting a loan rounds its copy's time down, so the start of a day stands for all of it.
  const dayStart = calendar.startOf(calendar.dayOf(from));
  return `coalesce(last_seen_at < ${parameters.add(from)} AND last_seen_at <> ${parameters.add(dayStart)}, true)`;
}

const shownTo = (user: Principal | undefined, copy: Copy): Copy =>
  isAtDesk(user) ? copy : Object.assign(copy, { price: null, note: null, lastSeenAt: null });

@Injectable()
export class CopyLists {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  async selection(filters: CopyFilters, user?: Principal): Promise<Selection> {
    const { bookId, importId, barcode, state, location, notSeenSince: since } = filters;
    if (since) demand(user, 'lending:desk', msg`Filtering by notSeenSince`);
    const { calendar } = await this.policy.moment();
    const parameters = new Parameters();
    const where = allOf(
      bookId && `book_id = ${parameters.add(bookId)}`,
      importId && `import_id = ${parameters.add(importId)}`,
      barcode && `barcode_key = ${parameters.add(codeKeyOf(barcode))}`,
      state && `state = ${parameters.add(state)}`,
      location && `lower(location) = lower(${parameters.add(location)})`,
      since && notSeen(since, calendar, parameters),
    );
    return { table: 'copies', columns: COPY_COLUMNS, where, parameters };
  }

  async list(query: CopyQuery, user?: Principal): Promise<Page<Copy>> {
    const page = await readPage<Copy>(this.database, query, await this.selection(query, user));
    page.page = page.page.map((copy) => shownTo(user, copy));
    return page;
  }

  async find(id: string, user?: Principal): Promise<Copy> {
    const copy = await this.findBy('id', id, user);
    if (!copy) throw notFound(msg`There is no such copy`);
    if (isAtDesk(user)) copy.warnings = await warningsOfCode(this.database.manager, copy.barcode);
    return copy;
  }

  withBarcode(barcode: string, user: Principal): Promise<Copy | null> {
    return this.findBy('barcode_key', codeKeyOf(barcode), user);
  }

  /** A book that is not in the catalogue has no copies. */
  availability(bookIds: string[]): Promise<Availability[]> {
    return this.database.rows(AVAILABILITY, [[...new Set(bookIds)]], 'availability');
  }

  private async findBy(column: string, value: string, user?: Principal): Promise<Copy | null> {
    const [copy] = await this.database.rows<Copy>(
      `SELECT ${COPY_COLUMNS} FROM copies WHERE ${column} = $1`,
      [value],
    );
    return copy ? shownTo(user, copy) : null;
  }
}
