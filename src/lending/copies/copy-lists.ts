import { Injectable } from '@nestjs/common';
import { demand, type Principal } from '../../access/principal.js';
import { toIsbn13 } from '../../books/isbn.js';
import { containsAll } from '../../core/database/contains-all.js';
import { Database } from '../../core/database/database.js';
import { allOf, fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import { fail, msg } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { foldText } from '../../core/text/fold.js';
import { warningsOfCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Calendar } from '../policy/calendar.js';
import type { Day } from '../policy/days.js';
import { PolicyService } from '../policy/policy.service.js';
import type { Availability, Copy, CopyFilters, CopyQuery } from '../records/copies.dto.js';
import { copyColumns, SHELF_ORDER } from '../records/copy-fields.js';

export const availabilityOf = (bookIds: string[]) => prepared<Availability>`
  SELECT wanted.id AS "bookId" /* not null */, count(*) FILTER (WHERE copies.state NOT IN ('lost', 'withdrawn')) AS copies,
    count(*) FILTER (WHERE copies.state = 'available') AS available,
    (SELECT count(*) FROM holds WHERE book_id = wanted.id AND closed_at IS NULL AND state = 'queued') AS holds /* not null */,
    min((SELECT due_date FROM loans WHERE copy_id = copies.id AND state = 'open' AND NOT was_not_for_loan)) AS "nextDueDate"
  FROM unnest(${bookIds}::uuid[]) WITH ORDINALITY wanted (id, place) LEFT JOIN copies ON copies.book_id = wanted.id
  GROUP BY wanted.id, place ORDER BY place`;

const FOR_THE_DESK = ['notSeenSince', 'notLentSince', 'addedBefore'] as const;

function notSeen(since: string, calendar: Calendar): Fragment {
  const from = since.includes('T') ? new Date(since) : calendar.startOf(since);
  // Forgetting a loan rounds its copy's time down, so the start of a day stands for all of it.
  const dayStart = calendar.startOf(calendar.dayOf(from));
  return fragment`coalesce(last_seen_at < ${from} AND last_seen_at <> ${dayStart}, true)`;
}

function matching(q: string): Fragment {
  const words = foldText(q).split(' ').filter(Boolean);
  const byTitle = words.length > 0 ? containsAll(fragment`title_key`, words) : fragment`false`;
  return fragment`id IN (SELECT id FROM copies WHERE barcode_key = ${codeKeyOf(q)}
    UNION SELECT copies.id FROM copies JOIN books ON books.id = book_id WHERE ${byTitle} OR isbn13 = ${toIsbn13(q)})`;
}

const notLent = (since: Day): Fragment => fragment`state IN ('available', 'repair')
  AND NOT EXISTS (SELECT FROM loans WHERE copy_id = copies.id AND loaned_on >= ${since})`;

const addedBefore = (day: Day, calendar: Calendar): Fragment =>
  fragment`coalesce(added_on < ${day}, (SELECT at < ${calendar.startOf(day)} FROM imports WHERE imports.id = copies.import_id), true)`;

@Injectable()
export class CopyLists {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  async selection(filters: CopyFilters, user?: Principal) {
    const { q, bookId, importId, barcode, state, location, type, notSeenSince, notLentSince } =
      filters;
    for (const name of FOR_THE_DESK)
      if (filters[name]) demand(user, 'lending:desk', msg`Filtering by ${name}`);
    const { calendar } = await this.policy.moment();
    const where = allOf(
      q && matching(q),
      bookId && fragment`book_id = ${bookId}`,
      importId && fragment`import_id = ${importId}`,
      barcode && fragment`barcode_key = ${codeKeyOf(barcode)}`,
      state && fragment`state = ${state}`,
      location && fragment`lower(location) = lower(${location})`,
      type && fragment`lower(type) = lower(${type})`,
      filters.toPrint && fragment`is_to_print`,
      filters.onShelf && fragment`state IN ('available', 'notForLoan')`,
      filters.missingOrLost && fragment`state IN ('missing', 'lost')`,
      notSeenSince && notSeen(notSeenSince, calendar),
      notLentSince && notLent(notLentSince),
      filters.addedBefore && addedBefore(filters.addedBefore, calendar),
    );
    const usual = copyColumns(isAtDesk(user));
    const columns = notLentSince
      ? fragment`${usual}, (SELECT max(loaned_on) FROM loans WHERE copy_id = copies.id) AS "lastLentOn"`
      : usual;
    return { table: fragment`copies`, columns, where };
  }

  async list(query: CopyQuery, user?: Principal): Promise<Page<Copy>> {
    const order = query.byShelf ? SHELF_ORDER : fragment`id`;
    return readPage<Copy>(this.database, query, await this.selection(query, user), order);
  }

  async find(id: string, user?: Principal): Promise<Copy> {
    const copy = await this.findWhere(fragment`id = ${id}`, user);
    if (!copy) throw fail.notFound`There is no such copy`;
    if (isAtDesk(user)) copy.warnings = await warningsOfCode(this.database.manager, copy.barcode);
    return copy;
  }

  withBarcode(barcode: string, user: Principal): Promise<Copy | null> {
    return this.findWhere(fragment`barcode_key = ${codeKeyOf(barcode)}`, user);
  }

  /** A book that is not in the catalogue has no copies. */
  availability(bookIds: string[]): Promise<Availability[]> {
    return availabilityOf([...new Set(bookIds)]).rows(this.database);
  }

  private async findWhere(which: Fragment, user?: Principal): Promise<Copy | null> {
    const columns = copyColumns(isAtDesk(user));
    return (
      (await sql<Copy>`SELECT ${columns} FROM copies WHERE ${which}`.first(this.database)) ?? null
    );
  }
}
