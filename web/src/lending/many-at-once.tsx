import { useState } from 'preact/hooks';
import type { Schemas } from '../api/client';
import { Dialog } from '../ui/dialog';
import { Field, type Option, Select } from '../ui/field';
import { Form } from '../ui/form';
import { t } from '../ui/language';
import type { Outcome } from './outcomes';

const WHY: Record<Schemas['LeftOutRecord']['reason'], string> = {
  deleted: t('deleted meanwhile'),
  hasLeft: t('has left'),
  onLoan: t('on loan; return it first'),
  lost: t('recorded as lost; return it at the desk'),
};

export function outcomeOf({ changed, leftOut }: Schemas['ChangedRecords']): Outcome {
  const details = leftOut.map(({ label, reason }) =>
    t('Left as it was: {0}, {1}', label ?? '', WHY[reason]),
  );
  return {
    tone: details.length > 0 ? 'warn' : 'good',
    headline: t('{0} changed', changed),
    details,
  };
}

export interface Changeable {
  name: string;
  label: string;
  type?: 'date' | 'number';
  options?: Option[];
}

interface ChangeManyProps {
  title: string;
  fields: Changeable[];
  /** The value is blank to clear the field. */
  onSubmit: (name: string, value: string) => Promise<unknown>;
  onClose: () => void;
}

/** Gives one field the same value in all that is selected. */
export function ChangeMany({ title, fields, onSubmit, onClose }: ChangeManyProps) {
  const [chosen, setChosen] = useState(fields[0]?.name ?? '');
  const { type, options } = fields.find(({ name }) => name === chosen) ?? {};
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        submit={t('Change them')}
        onSubmit={(text) => onSubmit(chosen, text(chosen)).then(onClose)}
      >
        <Select
          label={t('What to change')}
          options={fields.map(({ name, label }) => [name, label])}
          onChange={(event) => setChosen(event.currentTarget.value)}
        />
        {options ? (
          <Select key={chosen} label={t('New value')} name={chosen} options={options} />
        ) : (
          <Field
            key={chosen}
            label={t('New value')}
            hint={t('Left blank, it is cleared.')}
            name={chosen}
            {...(type === 'number' ? { type, step: 'any' } : type && { type })}
          />
        )}
      </Form>
    </Dialog>
  );
}
