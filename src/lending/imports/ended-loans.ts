// Tells the rows of a loan history that have ended from those that are open.
import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { FileColumn } from '../../imports/columns/file-column.js';
import type { ImportJob } from '../../imports/importer.js';
import { quoted } from '../../imports/row-messages.js';
import type { Moment } from '../policy/policy.service.js';
import { type Cells, isNo } from './cells.js';
import { DateReader } from './days.js';
import type { LoanField } from './headings.js';
import { hasEnded, isOpen } from './loan-states.js';

type Job = ImportJob<Header<LoanField>, unknown>;

const MEANS_OPEN = /^(is ?)?(a[ck]tiv|open|out\b|lent|on loan|ongoing)/;
// Other things that a loan has two or three kinds of, or that only some loans have.
const OF_OTHERS =
  /class|grade|group|type|categ|branch|librar|locat|tit|auth|name|mail|phone|renew|fine|fee|note|comment|remind|notice|overdue|polic|staff|able\b/;

export class EndedLoans {
  private readonly returns: { index: number; meansOpen: boolean }[];
  private unknownState?: string;

  constructor(
    private readonly job: Job,
    { calendar, today }: Moment,
  ) {
    const { columns, tally } = job;
    const dates = new DateReader(calendar);
    const isToCome = (text: string): boolean => {
      const { dayFirst, monthFirst } = dates.read(text) ?? {};
      return [dayFirst ?? monthFirst ?? '', monthFirst ?? dayFirst ?? ''].every(
        (day) => day > today,
      );
    };
    // A "return date" may be the day on which the copy is expected.
    const isExpected = ({ values, words }: FileColumn): boolean =>
      !/returned/.test(words) && values.filter(isToCome).length > values.length / 4;
    const all = columns.columnsOf('returnedOn');
    const expected = all.filter(isExpected);
    for (const column of expected) {
      const text = msg`The dates in ${columns.describe(column)} are still to come, so they were not taken for returns`;
      tally.ask({ reason: 'stateUnknown', text, proposal: [] });
    }
    this.returns = all
      .filter((column) => !expected.includes(column))
      .map(({ index = -1, words, look }) => ({
        index,
        meansOpen: look === 'flags' && MEANS_OPEN.test(words),
      }));
  }

  has(cells: Cells<LoanField>): boolean {
    const states = cells.all('state').map(({ text }) => text);
    const isBack = cells.all('returnedOn').some(({ column, text }) => {
      const read = this.returns.find(({ index }) => index === column.index);
      return read && isNo(text) === read.meansOpen;
    });
    if (isBack || states.some(hasEnded)) return true;
    this.unknownState ??= states.find((state) => !isOpen(state));
    return false;
  }

  /** Once the rows are read. Whatever its heading, a column that sorts the rows in two may tell which came back. */
  ask(): void {
    const { columns, header, tally } = this.job;
    if (this.unknownState !== undefined) {
      const text = msg`The state ${quoted(this.unknownState)} is not known, so such loans count as open. If any have ended, take their rows out of the file`;
      tally.ask({ reason: 'stateUnknown', text, proposal: [] });
    }
    if (header.layout || header.columns.returnedOn || header.columns.state) return;
    const isPartly = (column: FileColumn): boolean => columns.survey.fillOf(column) < 1;
    const isTwoWords = ({ values }: FileColumn): boolean =>
      new Set(values).size === 2 && values.every((value) => /^\D+$/.test(value));
    const sorting = columns.unread.filter(
      (column) =>
        column.values.length > 0 &&
        !column.isSecret &&
        !OF_OTHERS.test(column.words) &&
        (isPartly(column) || column.look === 'flags' || isTwoWords(column)),
    );
    const [first] = sorting;
    if (!first || (columns.likelyFor('returnedOn').includes(first) && first.look === 'dates'))
      return;
    const field = isPartly(first) || first.look === 'flags' ? 'returnedOn' : 'state';
    columns.ask(
      'columnUnread',
      msg`No column was read that tells which loans have ended`,
      field,
      sorting,
    );
  }
}
