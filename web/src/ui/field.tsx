import type {
  ComponentChildren,
  InputHTMLAttributes,
  SelectHTMLAttributes,
  TextareaHTMLAttributes,
} from 'preact';
import { useId, useState } from 'preact/hooks';

interface Labelled {
  label: string;
  hint?: string;
}

function Frame({
  label,
  hint,
  children,
}: Labelled & {
  children: (ids: { id: string; 'aria-describedby'?: string }) => ComponentChildren;
}) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

type FieldProps = Labelled &
  InputHTMLAttributes & {
    /** A code that is scanned here replaces the text. No other field keeps a scan. */
    takesScan?: boolean;
    suggestions?: string[];
  };

// Preact's types tie the attribute to the input's type, which is not known here.
const suggesting = (list?: string): object => ({ list });

export const Field = ({ label, hint, takesScan, suggestions, ...input }: FieldProps) => (
  <Frame label={label} hint={hint}>
    {(ids) => (
      <>
        <input
          {...ids}
          data-takes-scan={takesScan}
          {...suggesting(suggestions && `${ids.id}-list`)}
          {...input}
        />
        {suggestions && (
          <datalist id={`${ids.id}-list`}>
            {suggestions.map((text) => (
              <option key={text} value={text} />
            ))}
          </datalist>
        )}
      </>
    )}
  </Frame>
);

export const LongField = ({ label, hint, ...area }: Labelled & TextareaHTMLAttributes) => (
  <Frame label={label} hint={hint}>
    {(ids) => <textarea {...ids} rows={4} {...area} />}
  </Frame>
);

export type Option = [value: string, words: string];

/** `chosen` is where it starts. Given a `value`, it shows that. */
type SelectProps = Labelled & { options: Option[]; chosen?: string } & SelectHTMLAttributes;

export function Select({ label, hint, options, chosen, ...select }: SelectProps) {
  const [value, setValue] = useState(chosen ?? options[0]?.[0]);
  return (
    <Frame label={label} hint={hint}>
      {(ids) => (
        <select
          {...ids}
          value={value}
          onInput={(event) => setValue(event.currentTarget.value)}
          {...select}
        >
          {options.map(([one, words]) => (
            <option key={one} value={one}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Frame>
  );
}

interface CheckProps {
  label: string;
  name?: string;
  checked?: boolean;
  defaultChecked?: boolean;
  onChange?: () => void;
}

export const Check = ({ label, ...input }: CheckProps) => (
  <label class="check">
    <input type="checkbox" {...input} /> {label}
  </label>
);
