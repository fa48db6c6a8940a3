import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { day, dayOf, money } from '../ui/format';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem } from '../ui/states';
import type { Loan } from './calls';
import { warningsOfDueDate } from './closed-days';
import { Counter } from './counter';

export function LoanActions({ loan, counter }: { loan: Loan; counter: Counter }) {
  const [isOpen, setOpen] = useState(false);
  const { failure, run } = useAction();
  const [title, path] = [loan.title ?? '', { id: loan.id }];
  const setDate = async (text: TextOf): Promise<void> => {
    const { dueDate } = await bodyOf(
      api.PATCH('/api/v1/loans/{id}', { params: { path }, body: { dueDate: text('dueDate') } }),
    );
    setOpen(false);
    const warnings = warningsOfDueDate(dueDate);
    counter.tell({
      tone: warnings.length > 0 ? 'warn' : 'good',
      headline: t('Now due {0}', day(dueDate)),
      details: [title, ...warnings],
    });
  };
  const markLost = async (): Promise<void> => {
    const { price } = await bodyOf(
      api.GET('/api/v1/copies/{id}', { params: { path: { id: loan.copyId ?? '' } } }),
    );
    const charge = price
      ? t('Its price, {0}, is charged.', money(price))
      : t('It has no price, so nothing is charged.');
    if (!confirm(`${t('Record {0} as lost?', title)} ${charge}`)) return;
    await api.POST('/api/v1/loans/{id}/lost', { params: { path } });
    counter.tell({ tone: 'good', headline: t('Recorded as lost'), details: [title, charge] });
  };
  return (
    <div class="row actions">
      <Button class="small" onClick={() => counter.renew(loan)}>
        {t('Renew')}
      </Button>
      <Button class="small" onClick={() => counter.queueReturn(loan)}>
        {t('Return')}
      </Button>
      <Button class="small" onClick={() => counter.queueReturn(loan, 'repair')}>
        {t('Damaged')}
      </Button>
      <Button class="small" onClick={() => setOpen(true)}>
        {t('Date')}
      </Button>
      <Button class="small" onClick={() => run(markLost)}>
        {t('Lost')}
      </Button>
      <Problem failure={failure} />
      {isOpen && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <Form submit={t('Change the date')} onSubmit={setDate}>
            <Field
              label={t('Due date')}
              hint={t('It uses up no renewal, and any fine counts from the new date.')}
              name="dueDate"
              type="date"
              // A slip in the year would be fined for.
              min={[dayOf(loan.loanedAt), loan.dueDate].sort()[0]}
              defaultValue={loan.dueDate}
              required
            />
          </Form>
        </Dialog>
      )}
    </div>
  );
}
