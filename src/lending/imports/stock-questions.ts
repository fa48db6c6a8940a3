// What the librarian must know of the copies that `stock` plans.
import { fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { ImportJob } from '../../imports/importer.js';
import type { CopyField } from './headings.js';
import { isMadeUp } from './staged-codes.js';

type Job = ImportJob<Header<CopyField>, unknown>;

/** The copies are saved as available, since a loan needs a reader and a due date. */
export async function warnOfLoans({ tx, staging }: Job): Promise<void> {
  const lent = sql<{
    line: number;
  }>`SELECT line FROM stock WHERE state = 'onLoan' AND wanted > 0 ORDER BY line`;
  await staging.warn(
    lent,
    () =>
      msg`The file says that the copy is on loan. It is available until its loan is imported or entered`,
  );
  await sql`UPDATE stock SET state = 'available' WHERE state = 'onLoan'`.run(tx);
}

export async function askAboutCopies(
  { tx, header, columns, tally }: Job,
  copies: number,
): Promise<void> {
  const { made, bare, twins } = await sql<{ made: number; bare: number; twins: number }>`
    SELECT coalesce(sum(wanted - (code IS NOT NULL)::integer), 0) AS made, count(*) FILTER (WHERE quantity = 0) AS bare,
      (SELECT count(*) FROM copies WHERE import_id IS NOT NULL 
        AND EXISTS (SELECT FROM stock WHERE book_id = copies.book_id AND code IS NOT NULL AND NOT is_new_book
          AND (${isMadeUp(fragment`barcode`, 'copy')} OR ltrim(regexp_replace(code, '\\D', '', 'g'), '0') = ltrim(barcode, '0')))
        AND NOT EXISTS (SELECT FROM known_copies WHERE known_copies.id = copies.id)) AS twins /* not null: made, bare, twins */
    FROM stock`.one(tx);
  if (made > 0)
    columns.ask(
      'codesMade',
      msg`Barcodes are made up for ${made} of the ${copies} new copies, so labels that they have now will not scan`,
      'barcode',
    );
  if (bare > 0 && header.layout?.hasBareBooks)
    columns.ask(
      'noCopies',
      msg`No copy was found in ${bare} of the records, so only their books are saved`,
      'barcode',
    );
  if (twins > 0) {
    const text = msg`An earlier import gave other barcodes to ${twins} of these books' copies. If this file lists the same copies, undo that import, or they are there twice`;
    tally.ask({ reason: 'madeBefore', text, proposal: [] });
  }
}
