import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { warningsOfDueDate } from '../lending/closed-days';
import type { Outcome } from '../lending/outcomes';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { day } from '../ui/format';
import { count, t } from '../ui/language';
import { Notice, Warnings } from '../ui/states';
import { ClassField } from './class-field';

export const extendLoans = (body: Schemas['ExtendLoans']) =>
  bodyOf(api.POST('/api/v1/loans/extend', { body }));

export const movedOutcome = ({ moved }: Schemas['ExtendedLoans'], dueDate: string): Outcome => ({
  tone: 'good',
  headline: t('Now due on {0}: {1}', day(dueDate), count(moved, '{0} loan', '{0} loans')),
  details: [],
});

/** For a school trip, or a closure at short notice. */
export function MoveDueDates({
  onMoved,
  onClose,
}: {
  onMoved: (outcome: Outcome) => void;
  onClose: () => void;
}) {
  const [trial, setTrial] = useState<Schemas['ExtendedLoans'] & { warnings: string[] }>();
  const send = async (text: TextOf): Promise<void> => {
    const dueDate = text('dueDate');
    const result = await extendLoans({
      dueFrom: text('dueFrom'),
      dueTo: text('dueTo'),
      group: text('group'),
      dueDate,
      dryRun: !trial?.moved,
    });
    if (!trial?.moved) {
      setTrial({ ...result, warnings: warningsOfDueDate(dueDate) });
      return;
    }
    onMoved(movedOutcome(result, dueDate));
    onClose();
  };
  return (
    <Dialog title={t('Move due dates')} onClose={onClose}>
      <div onInput={() => setTrial(undefined)}>
        <Form savesNothing submit={trial?.moved ? t('Move them') : t('Preview')} onSubmit={send}>
          <div class="fields">
            <Field label={t('Loans due from')} name="dueFrom" type="date" required />
            <Field label={t('Up to this day')} name="dueTo" type="date" required />
            <ClassField label={t('Only this class')} hint={t('Blank for everyone.')} name="group" />
            <Field label={t('New due date')} name="dueDate" type="date" required />
          </div>
          {trial && (
            <Notice tone="info">
              {t('This would move {0}.', count(trial.moved, '{0} loan', '{0} loans'))}{' '}
              {trial.leftOut.length > 0 &&
                t('Those that are due on that day or later stay as they are.')}
            </Notice>
          )}
          <Warnings texts={trial?.warnings} />
        </Form>
      </div>
    </Dialog>
  );
}
