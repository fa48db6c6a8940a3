import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../ui/button';
import { t } from '../ui/language';

/** A form's entries that can be added and removed. Their fields are named as the service names them, such as `rules.0.type`. */
export function useEntries<T>(name: string, stored: T[], fresh: T) {
  const [entries, setEntries] = useState(stored.map((value, key) => ({ value, key })));
  const prefixes = entries.map((_, at) => `${name}.${at}.`);
  const show = (
    label: string,
    adding: string,
    fields: (value: T, prefix: string) => ComponentChildren,
  ) => (
    <>
      {entries.map(({ value, key }, at) => (
        <fieldset key={key} class="entry" name={`${name}.${at}`}>
          <legend>{`${label} ${at + 1}`}</legend>
          <div class="fields">{fields(value, prefixes[at] ?? '')}</div>
          <Button class="small" onClick={() => setEntries(entries.toSpliced(at, 1))}>
            {t('Remove')}
          </Button>
        </fieldset>
      ))}
      <div class="row">
        <Button
          onClick={() =>
            setEntries([...entries, { value: fresh, key: (entries.at(-1)?.key ?? 0) + 1 }])
          }
        >
          {adding}
        </Button>
      </div>
    </>
  );
  return { prefixes, show };
}
