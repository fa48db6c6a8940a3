import { useEffect, useRef, useState } from 'preact/hooks';
import { Failure } from '../api/client';
import type { Reader } from '../lending/calls';
import { Check } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';

export function ChoosePupils({
  group,
  readers,
  onChosen,
}: {
  group: string;
  readers: Reader[];
  onChosen: (chosen: Reader[]) => void;
}) {
  const [areAll, setAll] = useState(false);
  const frame = useRef<HTMLElement>(null);
  useEffect(() => frame.current?.querySelector('input')?.focus(), []);
  const choose = (text: TextOf): Promise<void> => {
    const chosen = readers.filter(({ id }) => text(id));
    if (chosen.length === 0) return Promise.reject(Failure.saying(t('Tick at least one pupil.')));
    onChosen(chosen);
    return Promise.resolve();
  };
  return (
    <section class="card" ref={frame}>
      <h2>{t('New passwords for {0}', group)}</h2>
      <Form submit={t('Give them new passwords')} onSubmit={choose}>
        <Check label={t('The whole class')} onChange={() => setAll(!areAll)} />
        <fieldset class="fields" key={areAll}>
          <legend>{t('Their old passwords stop working.')}</legend>
          {readers.map(({ id, name, card }) => (
            <Check key={id} label={`${name} · ${card}`} name={id} defaultChecked={areAll} />
          ))}
        </fieldset>
      </Form>
    </section>
  );
}
