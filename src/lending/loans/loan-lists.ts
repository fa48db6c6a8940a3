import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, Parameters } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { msg } from '../../core/languages/phrase.js';
import { streamCsv } from '../../imports/export/stream-rows.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import type { Day } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import { type Loan, loanColumns, type LoanFilters, type LoanQuery } from '../records/loans.dto.js';
import { withReaderDetails } from '../records/reader-details.js';
import { groupKeyOf } from '../records/reader-keys.js';

const CSV_COLUMNS = [
  'group',
  'readerName',
  'card',
  'title',
  'barcode',
  'loanedAt',
  'dueDate',
  'returnedAt',
  'renewals',
  'state',
  'overdue',
  'id',
] as const;

/** The day has been worked out here, so it is safe to write into SQL. */
const columnsFor = (user: Principal, today: Day): string =>
  withReaderDetails(loanColumns(`'${today}'`), isAtDesk(user));

function selectionOf(
  { readerId, bookId, state, overdue, group }: LoanFilters,
  user: Principal,
  today: Day,
) {
  const parameters = new Parameters();
  const where = allOf(
    visibleTo(user, 'reader_id', parameters),
    readerId && `reader_id = ${parameters.add(readerId)}`,
    bookId && `book_id = ${parameters.add(bookId)}`,
    state && `state = ${parameters.add(state)}`,
    typeof overdue === 'boolean' &&
      `${overdue ? '' : 'NOT'} (state = 'open' AND due_date < ${parameters.add(today)})`,
    group &&
      `reader_id IN (SELECT id FROM readers WHERE group_key = ${parameters.add(groupKeyOf(group))})`,
  );
  return { table: 'loans', columns: columnsFor(user, today), where, parameters };
}

export async function findLoan(
  { tx, today }: { tx: EntityManager; today: Day },
  id: string,
  user: Principal,
): Promise<Loan> {
  const { columns, where, parameters } = selectionOf({}, user, today);
  const [loan] = await tx.query<Loan[]>(
    `SELECT ${columns} FROM loans WHERE ${where} AND id = ${parameters.add(id)}`,
    parameters.values,
  );
  if (!loan) throw notFound(msg`There is no such loan`);
  return loan;
}

@Injectable()
export class LoanLists {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
  ) {}

  async list(query: LoanQuery, user: Principal): Promise<Page<Loan>> {
    const { today } = await this.policy.moment();
    return readPage(this.database, query, selectionOf(query, user, today));
  }

  async find(id: string, user: Principal): Promise<Loan> {
    const { today } = await this.policy.moment();
    return findLoan({ tx: this.database.manager, today }, id, user);
  }

  async export(filters: LoanFilters, user: Principal): Promise<Readable> {
    const { today } = await this.policy.moment();
    return streamCsv<Loan>(this.database, selectionOf(filters, user, today), CSV_COLUMNS);
  }
}
