import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, fragment, type Fragment, type Selection, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { toCsv } from '../../formats/tables/write-csv.js';
import { streamRows } from '../../imports/export/stream-rows.js';
import { exportedOf } from '../../imports/file-fields.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import type { Day } from '../policy/days.js';
import { PolicyService } from '../policy/policy.service.js';
import { LOAN_FIELDS, loanColumns } from '../records/loan-fields.js';
import type { Loan, LoanFilters, LoanQuery } from '../records/loans.dto.js';
import { groupKeyOf } from '../records/reader-keys.js';

export const isOfGroup = (group: string): Fragment =>
  fragment`reader_id IN (SELECT id FROM readers WHERE group_key = ${groupKeyOf(group)})`;

function selectionOf(
  { readerId, bookId, state, overdue, group }: LoanFilters,
  user: Principal,
  today: Day,
): Selection {
  const isOverdue = fragment`(state = 'open' AND due_date < ${today})`;
  const where = allOf(
    visibleTo(user, fragment`reader_id`),
    readerId && fragment`reader_id = ${readerId}`,
    bookId && fragment`book_id = ${bookId}`,
    state && fragment`state = ${state}`,
    typeof overdue === 'boolean' && (overdue ? isOverdue : fragment`NOT ${isOverdue}`),
    group && isOfGroup(group),
  );
  return { table: fragment`loans`, columns: loanColumns(today, isAtDesk(user)), where };
}

export async function findLoan(
  { tx, today }: { tx: EntityManager; today: Day },
  id: string,
  user: Principal,
): Promise<Loan> {
  const { columns, where } = selectionOf({}, user, today);
  const loan = await sql<Loan>`SELECT ${columns}
    FROM loans WHERE ${where} AND id = ${id}`.first(tx);
  if (!loan) throw fail.notFound`There is no such loan`;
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
    return streamRows<Loan>(this.database, selectionOf(filters, user, today), (loans, isFirst) =>
      toCsv(loans, exportedOf(LOAN_FIELDS), isFirst),
    );
  }
}
