import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { day, dayOf } from '../ui/format';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem } from '../ui/states';
import type { Loan } from './calls';
import { Counter } from './counter';

export function LoanActions({ loan, counter }: { loan: Loan; counter: Counter }) {
  const [isOpen, setOpen] = useState(false);
  const { failure, run } = useAction();
  const [title, barcode, path] = [loan.title ?? '', loan.barcode ?? '', { id: loan.id }];
  const done = (headline: string): void => {
    setOpen(false);
    counter.tell({ tone: 'good', headline, details: [title] });
  };
  const setDate = async (text: TextOf): Promise<void> => {
    const { dueDate } = await bodyOf(
      api.PATCH('/api/v1/loans/{id}', { params: { path }, body: { dueDate: text('dueDate') } }),
    );
    done(t('Now due {0}', day(dueDate)));
  };
  const markLost = (): void => {
    if (confirm(t('Close the loan of {0} as lost, and charge its price?', title)))
      run(() =>
        api
          .POST('/api/v1/loans/{id}/lost', { params: { path } })
          .then(() => done(t('Recorded as lost'))),
      );
  };
  return (
    <div class="row actions">
      <Button class="small" onClick={() => counter.renew(loan)}>
        {t('Renew')}
      </Button>
      <Button class="small" onClick={() => counter.queueReturn(barcode)}>
        {t('Return')}
      </Button>
      <Button class="small" onClick={() => counter.queueReturn(barcode, 'repair')}>
        {t('Damaged')}
      </Button>
      <Button class="small" onClick={() => setOpen(true)}>
        {t('Date')}
      </Button>
      <Button class="small" onClick={markLost}>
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
