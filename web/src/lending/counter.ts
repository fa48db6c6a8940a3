import { useEffect, useState } from 'preact/hooks';
import { api, bodyOf, Failure } from '../api/client';
import { useLeaveWarning } from '../shell/router';
import { day, money } from '../ui/format';
import { t } from '../ui/language';
import { UNSAVED } from '../ui/unsaved-edits';
import {
  type Copy,
  type Loan,
  lookUpScan,
  type Reader,
  readLoans,
  type Reason,
  renew,
} from './calls';
import { type Choice, Workbench } from './outcomes';

const NEVER_OVERRIDDEN = ['withdrawn', 'alreadyHeld', 'noCopies', 'notOpen', 'readerLeft'];

const SHELVING: Record<string, string> = {
  notForLoan: t('It is not for loan'),
  repair: t('It is marked for repair'),
  withdrawn: t('It is withdrawn'),
};

/** Staff may have called it missing since, and its reader is still charged for it. */
async function isLost({ id, bookId, state }: Copy): Promise<boolean> {
  if (state !== 'missing') return state === 'lost';
  const { page } = await readLoans({ bookId, state: 'lost', size: 1000 });
  return page.some(({ copyId }) => copyId === id);
}

/** Lending, returning and renewing, at the desk and on a reader's or a book's page. */
export class Counter extends Workbench {
  renew(loan: Loan, override: Reason[] = []): void {
    const title = loan.title ?? '';
    const run = () =>
      this.unlessRefused(
        t('Not renewed: {0}', title),
        (reasons) => this.renew(loan, [...override, ...reasons]),
        async () => {
          const { dueDate } = await renew(loan, override);
          this.tell({
            tone: 'good',
            headline: t('Renewed until {0}', day(dueDate)),
            details: [title],
          });
        },
      );
    this.queue.add({ code: t('renewal of {0}', loan.barcode ?? ''), run });
  }

  /** In its turn. The button may be an old one, and the copy with another reader by now. */
  queueReturn({ id, barcode }: Loan, state?: 'repair'): void {
    const run = async (): Promise<void> => {
      const loan = await bodyOf(api.GET('/api/v1/loans/{id}', { params: { path: { id } } }));
      if (loan.state === 'returned')
        this.tell({
          tone: 'warn',
          headline: t('That loan has ended already'),
          details: [loan.title ?? ''],
          isIdle: true,
        });
      else await this.takeBack(loan.barcode ?? '', state);
    };
    this.queue.add({ code: t('return of {0}', barcode ?? ''), run });
  }

  queueLoan(copy: Copy, reader: Reader, override?: Reason[]): void {
    this.queue.add({ code: copy.barcode, run: () => this.lend(copy, reader, override) });
  }

  async lend(copy: Copy, reader: Reader, override: Reason[] = []): Promise<void> {
    const { barcode, title } = copy;
    if (await isLost(copy)) {
      this.offerAsFound(copy, reader);
      return;
    }
    const again = (reasons: Reason[]): void =>
      this.queueLoan(copy, reader, [...override, ...reasons]);
    await this.unlessRefused(t('Not lent to {0}: {1}', reader.name, title), again, async () => {
      const { data, response } = await api.POST('/api/v1/loans', {
        body: { barcode, readerId: reader.id, override },
      });
      const { id = '', dueDate = '' } = data ?? {};
      const isNew = response.status === 201;
      const undo = () => api.DELETE('/api/v1/loans/{id}', { params: { path: { id } } });
      this.tell({
        tone: isNew ? 'good' : 'info',
        headline: t('{0}, due {1}', isNew ? t('Lent') : t('Already on this card'), day(dueDate)),
        details: [t('{0}, to {1}', title, reader.name)],
        isIdle: !isNew,
        undo: isNew
          ? this.undoing(barcode, undo, t('{0} is not lent to {1}', title, reader.name))
          : undefined,
      });
    });
  }

  async takeBack(barcode: string, state?: 'repair'): Promise<void> {
    const { copy, loan, hold, fee, found } = await bodyOf(
      api.POST('/api/v1/returns', { body: { barcode, state } }),
    );
    const name = loan?.readerName ?? '';
    const news = [
      hold &&
        t('Put aside for {0}{1}', hold.readerName ?? '', hold.group ? ` (${hold.group})` : ''),
      found &&
        (found.owedBack > 0
          ? t('{0} is owed back to {1}', money(found.owedBack), name)
          : t('A lost book is found')),
      fee > 0 && t('Fine of {0} for {1}', money(fee), name),
      SHELVING[copy.state],
    ].filter((text) => typeof text === 'string');
    const what = loan ? t('Returned') : t('Was not on loan');
    const about = name ? t('{0}, from {1}', copy.title, name) : copy.title;
    const reopen = () =>
      api.POST('/api/v1/loans/{id}/reopen', { params: { path: { id: loan?.id ?? '' } } });
    const undo =
      loan && !found
        ? this.undoing(barcode, reopen, t('{0} is still on loan to {1}', copy.title, name))
        : undefined;
    if (news.length === 0) {
      this.tell({
        tone: loan ? 'good' : 'info',
        headline: what,
        details: [about],
        undo,
        isIdle: !loan,
      });
      return;
    }

    const details = [`${what}: ${about}`];
    if (found?.reversed)
      details.push(t('The charge of {0} for losing it is taken back.', money(found.reversed)));
    if (found && !name) details.push(t('Who lost it is forgotten by now, so nobody is credited.'));
    const choices: Choice[] =
      loan && found?.owedBack
        ? [[t('Refund {0}', money(found.owedBack)), () => this.refund(loan, found.owedBack)]]
        : [];
    this.tell({ tone: 'warn', headline: news.join('. '), details, choices, undo, isIdle: !loan });
  }

  /** An override would settle the loss too, but only a return says what is owed back. */
  private offerAsFound(copy: Copy, reader: Reader): void {
    const run = async (): Promise<void> => {
      // It may have been returned since, and lent to someone else.
      const { copy: now } = await lookUpScan({ code: copy.barcode });
      if (now && (await isLost(now))) await this.takeBack(copy.barcode);
    };
    const returnAndLend = (): void => {
      this.queue.add({ code: t('return of {0}', copy.barcode), run });
      this.queueLoan({ ...copy, state: 'available' }, reader);
    };
    this.tell({
      tone: 'bad',
      headline: t('Not lent to {0}: {1}', reader.name, copy.title),
      details: [t('It is recorded as lost.')],
      choices: [[t('It has turned up'), returnAndLend]],
    });
  }

  private refund({ id: loanId, readerId, readerName }: Loan, offered: number): void {
    const path = { id: readerId ?? '' };
    const run = async (): Promise<void> => {
      // The credit may have been paid out on the reader's page meanwhile.
      const { balance } = await bodyOf(api.GET('/api/v1/readers/{id}', { params: { path } }));
      const amount = Math.min(offered, -balance);
      if (amount <= 0) {
        this.tell({
          tone: 'info',
          headline: t('Nothing is owed back any more'),
          details: [readerName ?? ''],
        });
        return;
      }
      await api.POST('/api/v1/readers/{id}/fees', {
        params: { path, header: { 'Idempotency-Key': `refund ${loanId}` } },
        body: { kind: 'refund', amount },
      });
      this.tell({
        tone: 'good',
        headline: t('Refunded {0}', money(amount)),
        details: [readerName ?? ''],
      });
    };
    this.queue.add({ code: t('refund to {0}', readerName ?? ''), run });
  }

  private undoing(barcode: string, request: () => Promise<unknown>, result: string): () => void {
    const run = () =>
      request().then(() => this.tell({ tone: 'info', headline: t('Undone'), details: [result] }));
    return () => this.queue.add({ code: t('undoing of {0}', barcode), run });
  }

  private async unlessRefused(
    headline: string,
    again: (reasons: Reason[]) => void,
    work: () => Promise<void>,
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Failure) || error.code !== '0501') throw error;
      const reasons = error.errors.map(({ reason }) => reason as Reason);
      const isFinal = reasons.some((reason) => NEVER_OVERRIDDEN.includes(reason));
      const details = error.errors.map(({ message }) => message);
      this.tell({
        tone: 'bad',
        headline,
        details,
        choices: isFinal ? [] : [[t('Override'), () => again(reasons)]],
      });
    }
  }
}

/** For a page that is about one reader or book. What could not be sent goes with the page, after a question. */
export function useCounter(): Counter {
  const [counter] = useState(() => new Counter());
  useLeaveWarning(() => (counter.queue.isStuck.peek() ? UNSAVED : undefined));
  useEffect(
    () => () => {
      if (counter.queue.isStuck.peek()) counter.queue.discard();
    },
    [counter],
  );
  return counter;
}
