import { Injectable } from '@nestjs/common';
import { demand, type Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import { fail, msg } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { warningsOfCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Calendar } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import type { Availability, Copy, CopyFilters, CopyQuery } from '../records/copies.dto.js';
import { copyColumns } from '../records/copy-fields.js';

const availabilityOf = (bookIds: string[]) => prepared<Availability>`
  SELECT wanted.id AS "bookId" /* not null */, count(*) FILTER (WHERE copies.state NOT IN ('lost', 'withdrawn')) AS copies,
    count(*) FILTER (WHERE copies.state = 'available') AS available,
    (SELECT count(*) FROM holds WHERE book_id = wanted.id AND closed_at IS NULL AND state = 'queued') AS holds /* not null */,
    min((SELECT due_date FROM loans WHERE copy_id = copies.id AND state = 'open' AND NOT was_not_for_loan)) AS "nextDueDate"
  FROM unnest(${bookIds}::uuid[]) WITH ORDINALITY wanted (id, place) LEFT JOIN copies ON copies.book_id = wanted.id
  GROUP BY wanted.id, place ORDER BY place`;

function notSeen(since: string, calendar: Calendar): Fragment {
  const from = since.includes('T') ? new Date(since) : calendar.startOf(since);
  // Forgetting a loan rounds its copy's time down, so the start of a day stands for all of it.
  const dayStart = calendar.startOf(calendar.dayOf(from));
  return fragment`coalesce(last_seen_at < ${from} AND last_seen_at <> ${dayStart}, true)`;
}

@Injectable()
export class CopyLists {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  async selection(filters: CopyFilters, user?: Principal) {
    const { bookId, importId, barcode, state, location, notSeenSince: since } = filters;
    if (since) demand(user, 'lending:desk', msg`Filtering by notSeenSince`);
    const { calendar } = await this.policy.moment();
    const where = allOf(
      bookId && fragment`book_id = ${bookId}`,
      importId && fragment`import_id = ${importId}`,
      barcode && fragment`barcode_key = ${codeKeyOf(barcode)}`,
      state && fragment`state = ${state}`,
      location && fragment`lower(location) = lower(${location})`,
      since && notSeen(since, calendar),
    );
    return { table: fragment`copies`, columns: copyColumns(isAtDesk(user)), where };
  }

  async list(query: CopyQuery, user?: Principal): Promise<Page<Copy>> {
    return readPage<Copy>(this.database, query, await this.selection(query, user));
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
