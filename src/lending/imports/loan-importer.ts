import { Injectable } from '@nestjs/common';
import { type Cell, copyIn } from '../../core/database/copy-in.js';
import { countOf, fragment, type Fragment, sql } from '../../core/database/sql.js';
import { dayPhrase, msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { Importer, ImportJob, Outcome } from '../../imports/importer.js';
import { lockAll } from '../desk/locks.js';
import { FARTHEST_DUE_DAYS } from '../loans/due-date.js';
import type { Day } from '../policy/days.js';
import { Cells } from './cells.js';
import { bothReadings, DateReader, dayIn } from './days.js';
import { DeskImporter } from './desk-importer.js';
import { EndedLoans } from './ended-loans.js';
import { LOAN_VOCABULARY, type LoanField } from './headings.js';
import { DatedImportQuery } from './imports.dto.js';
import { openLoans } from './open-loans.js';
import { rejectRepeatedCodes } from './staged-codes.js';
import { undoLoans } from './undo.js';

type Job = ImportJob<Header<LoanField>, DatedImportQuery>;

const ROWS = fragment`incoming_loans`;

async function stage(
  { tx, header, rows, tally }: Job,
  dates: DateReader,
  ended: EndedLoans,
): Promise<void> {
  await sql`
    CREATE TEMP TABLE ${ROWS} (line integer, code text, key text COLLATE "C",
      card text, card_key text COLLATE "C", due date[], loaned date[]) ON COMMIT DROP`.run(tx);

  async function* loans(): AsyncGenerator<Cell[]> {
    for await (const row of rows) {
      const cells = new Cells(header, row);
      const [copy, reader] = [cells.code('barcode'), cells.code('card')];
      const [due, loaned] = [cells.date('dueDate', dates), cells.date('loanedOn', dates)];
      if (ended.has(cells)) cells.reject(msg`The loan has ended, and only open ones are imported`);
      if (!copy.code) cells.reject(msg`The row has no barcode`);
      if (!reader.code) cells.reject(msg`The row has no card`);
      if (!due) cells.reject(msg`The row has no due date`);
      const codes = [copy.code, copy.key, reader.code, reader.key];
      if (cells.accept(tally)) yield [row.line, ...codes, bothReadings(due), bothReadings(loaned)];
    }
  }
  await copyIn(tx, ROWS, loans(), (cells) => cells);
  await sql`ANALYZE ${ROWS} (line, key, card_key)`.run(tx);
  ended.ask();
}

// Of a renewed loan, release 1.1 did not keep the date that the file gave.
const mayHaveBeenDue = (due: Fragment): Fragment => fragment`
  ${due} IN (due_date, imported_due_date) OR imported_due_date IS NULL AND ${due} BETWEEN loaned_on AND due_date`;

// A row is `known` if its loan is open, or was imported and has ended since: a second import must not lend it again.
const matched = (due: Fragment, loaned: Fragment, today: Day) => sql`
  CREATE TEMP TABLE new_loans ON COMMIT DROP AS
  SELECT line, code, given.card, copies.id AS copy_id, copies.book_id, copies.state AS copy_state,
    readers.id AS reader_id, name, readers.group_name, coalesce(category, '') AS category, coalesce(type, '') AS type,
    ${due} AS due_date, least(${loaned}, ${due}, ${today}) AS loaned_on,
    lent.state AS loan_state,
    CASE WHEN lent.state = 'open' AND lent.reader_id = readers.id THEN lent.id ELSE (
      SELECT id FROM loans WHERE copy_id = copies.id AND import_id IS NOT NULL AND state <> 'open'
        AND coalesce(reader_id, readers.id) = readers.id AND (${mayHaveBeenDue(due)})
        AND (${loaned} = loaned_on OR ${loaned} < closed_at::date) IS NOT FALSE LIMIT 1
    ) END AS known
  FROM ${ROWS} given LEFT JOIN locked_copies USING (key) LEFT JOIN copies ON copies.id = locked_copies.id
  LEFT JOIN readers USING (card_key) LEFT JOIN loans lent ON lent.copy_id = copies.id AND lent.state <> 'returned'`;

const FAULTS = {
  noCopy: (code: string) => msg`No copy has the barcode "${code}"`,
  noReader: (card: string) => msg`No reader has the card "${card}"`,
  noDate: () =>
    msg`The due date is no date in the order that dateOrder gives`.orPlainly(
      msg`The due date is no date, with day and month in the order that you chose`,
    ),
  tooFar: (day: Day) => msg`The due date ${dayPhrase(day)} is not within ten years of today`,
  open: (code: string) => msg`The copy "${code}" is on loan to another reader`,
  lost: (code: string) => msg`The copy "${code}" is recorded as lost; return it first`,
  withdrawn: (code: string) => msg`The copy "${code}" is withdrawn`,
};

const faults = (today: Day) => sql<{ line: number; fault: keyof typeof FAULTS; value: string }>`
  SELECT line, fault, CASE fault WHEN 'noReader' THEN card WHEN 'tooFar' THEN due_date::text ELSE code END AS value
  FROM new_loans, coalesce(
    CASE WHEN copy_id IS NULL THEN 'noCopy' WHEN reader_id IS NULL THEN 'noReader' WHEN due_date IS NULL THEN 'noDate'
      WHEN abs(due_date - ${today}::date) > ${FARTHEST_DUE_DAYS} THEN 'tooFar' END,
    loan_state, CASE copy_state WHEN 'withdrawn' THEN copy_state END) AS fault
  WHERE known IS NULL AND fault IS NOT NULL ORDER BY line`;

const TITLE = fragment`(SELECT title FROM books WHERE id = book_id)`;

const DROPPED = fragment`SELECT line, code AS label, known AS id, ${TITLE} AS matched FROM new_loans WHERE known IS NOT NULL`;
const PREVIEW = fragment`
  SELECT line, code AS barcode, ${TITLE}, card, name AS "readerName", loaned_on AS "loanedOn", due_date AS "dueDate" FROM new_loans`;

/** The loans have been made already, so no limit or block of the policy refuses one. */
@Injectable()
export class LoanImporter extends DeskImporter<LoanField, DatedImportQuery> {
  readonly kind = 'loans';
  readonly query = DatedImportQuery;
  readonly vocabulary = LOAN_VOCABULARY;

  readonly undo: Importer['undo'] = async (tx, { id }) => undoLoans(await this.desk.within(tx), id);

  async save(job: Job): Promise<Outcome> {
    const { tx, staging, id, query } = job;
    const action = await this.desk.within(tx);
    const dates = new DateReader(action.calendar);
    await stage(job, dates, new EndedLoans(job, action));
    const order = dates.order(query.dateOrder);
    await rejectRepeatedCodes(job, ROWS, 'barcode');
    // The rows keep to these copies, for one that got its barcode later would not be locked.
    await sql`
      CREATE TEMP TABLE locked_copies ON COMMIT DROP AS SELECT key, copies.id, book_id FROM ${ROWS} JOIN copies ON barcode_key = key;
      ANALYZE locked_copies`.run(tx);
    if (!query.dryRun) {
      await lockAll(tx, 'books', fragment`SELECT book_id FROM locked_copies`);
      await lockAll(tx, 'readers', fragment`SELECT id FROM readers JOIN ${ROWS} USING (card_key)`);
    }
    const [due, loaned] = [dayIn(fragment`due`, order), dayIn(fragment`loaned`, order)];
    await matched(due, loaned, action.today).run(tx);
    await sql`ANALYZE new_loans (line, copy_id, book_id, reader_id, known)`.run(tx);
    await staging.reject(fragment`new_loans`, faults(action.today), ({ fault, value }) =>
      FAULTS[fault](value),
    );
    await staging.listDropped(DROPPED);
    await sql`DELETE FROM new_loans WHERE known IS NOT NULL`.run(tx);
    const created = await countOf(tx, fragment`new_loans`);
    if (query.dryRun) await staging.listPreview(PREVIEW);
    else {
      await openLoans(action, id);
      await staging.analyzeAfter(created, fragment`loans`);
    }
    return { created };
  }
}
