import { api, bodyOf, Failure } from '../api/client';
import { type Book, type Copy, lookUpScan } from '../lending/calls';
import { STAFF_STATES, type StaffState, STATES } from '../lending/copy-states';
import type { Outcome } from '../lending/outcomes';
import { addCopy, ShelvingFields, shelvingIn } from '../stock/copy-fields';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field, Select } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { toDecimal } from '../ui/format';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem } from '../ui/states';

interface CopyDialogProps {
  book: Book;
  /** None to add one. */
  copy?: Copy;
  /** A new copy starts with this one's shelf, type and price. */
  like?: Copy;
  /** A reader lost it, whatever state it has been given since. */
  isLost?: boolean;
  onDone: (outcome: Outcome) => void;
  onClose: () => void;
}

export function CopyDialog({ book, copy, like = copy, isLost, onDone, onClose }: CopyDialogProps) {
  const { failure, run } = useAction();
  const finish = (outcome: Outcome): void => {
    onClose();
    onDone(outcome);
  };
  const save = async (text: TextOf): Promise<void> => {
    const [barcode, state] = [text('barcode').trim(), text('state')];
    const found =
      barcode && barcode !== copy?.barcode ? await lookUpScan({ code: barcode }) : undefined;
    if (found && !found.copy && (found.isbn ?? (found.book && found.book.id !== book.id)))
      throw Failure.saying(t("{0} is another book's ISBN, not a barcode for this one.", barcode));
    const fields = { barcode, ...shelvingIn(text), note: text('note') };
    if (!copy) {
      finish((await addCopy({ ...fields, bookId: book.id })).outcome);
      return;
    }
    const body = {
      ...fields,
      state: state && state !== copy.state ? (state as StaffState) : undefined,
    };
    const { warnings = [] } = await bodyOf(
      api.PATCH('/api/v1/copies/{id}', { params: { path: { id: copy.id } }, body }),
    );
    finish({
      tone: warnings.length > 0 ? 'warn' : 'good',
      headline: t('Saved the copy {0}', barcode),
      details: warnings,
    });
  };
  const remove =
    ({ id, barcode }: Copy) =>
    (): void => {
      const question = isLost
        ? t(
            'Delete the copy {0} for good? If it turns up, nobody can then be credited for it.',
            barcode,
          )
        : t('Delete the copy {0} for good? To keep its record, withdraw it instead.', barcode);
      if (confirm(question))
        run(() =>
          api
            .DELETE('/api/v1/copies/{id}', { params: { path: { id } } })
            .then(() =>
              finish({ tone: 'good', headline: t('Deleted the copy {0}', barcode), details: [] }),
            ),
        );
    };
  // A lost copy comes back by a return, which says what is owed back.
  const states = Object.entries(STAFF_STATES).filter(([state]) => !isLost || state === 'withdrawn');
  return (
    <Dialog title={copy ? t('Copy {0}', copy.barcode) : t('Add a copy')} onClose={onClose}>
      <Form
        submit={copy ? t('Save') : t('Add the copy')}
        onSubmit={save}
        buttons={
          copy && (
            <Button class="danger" onClick={remove(copy)}>
              {t('Delete the copy')}
            </Button>
          )
        }
      >
        <div class="fields">
          <Field
            label={t('Barcode')}
            hint={copy ? undefined : t('Scan it, or leave it blank to have one made.')}
            name="barcode"
            defaultValue={copy?.barcode ?? ''}
            required={Boolean(copy)}
            takesScan
            autocomplete="off"
            maxLength={64}
          />
          <ShelvingFields
            propsOf={(name) => ({
              defaultValue: name === 'price' ? toDecimal(like?.price) : (like?.[name] ?? ''),
            })}
          />
          {copy && copy.state !== 'onLoan' && (
            <Select
              label={t('State')}
              name="state"
              chosen={copy.state}
              options={[...new Map([[copy.state, STATES[copy.state]], ...states])]}
            />
          )}
          <Field
            label={t('Note')}
            hint={t('For the desk alone.')}
            name="note"
            defaultValue={copy?.note ?? ''}
          />
        </div>
      </Form>
      <Problem failure={failure} />
    </Dialog>
  );
}
