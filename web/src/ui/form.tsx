import type { ComponentChildren, InputHTMLAttributes, SelectHTMLAttributes } from 'preact';
import { useId, useState } from 'preact/hooks';
import { Failure } from '../api/client';
import { useAction } from './load';
import { Problem } from './states';

type FieldProps = { label: string; hint?: string } & InputHTMLAttributes;

export function Field({ label, hint, ...input }: FieldProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export type Option = [value: string, words: string];

type SelectProps = {
  label: string;
  hint?: string;
  options: Option[];
  chosen?: string;
} & SelectHTMLAttributes;

export function Select({ label, hint, options, chosen, ...select }: SelectProps) {
  const id = useId();
  const [value, setValue] = useState(chosen ?? options[0]?.[0]);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        aria-describedby={hint && `${id}-hint`}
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
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface CheckProps {
  label: string;
  name?: string;
  defaultChecked?: boolean;
  onChange?: () => void;
}

export const Check = ({ label, ...input }: CheckProps) => (
  <label class="check">
    <input type="checkbox" {...input} /> {label}
  </label>
);

/** The service names a field as programs know it. People know it by its label. */
function withLabels(error: unknown, form: HTMLFormElement): Failure {
  const { status, errors } = Failure.from(error);
  return new Failure(
    status,
    errors.map((one) => {
      const { field, message } = one;
      const name = field?.split('.').pop() ?? '';
      const input =
        form.elements.namedItem(field ?? '') ??
        form.elements.namedItem(name) ??
        (name === 'password' && form.elements.namedItem('newPassword'));
      const label = input instanceof HTMLInputElement && input.labels?.[0]?.textContent;
      return field && label && message.startsWith(field)
        ? { ...one, message: `${label}:${message.slice(field.length)}` }
        : one;
    }),
  );
}

interface FormProps {
  /** The button's words. */
  submit: string;
  /** `text` gives a field's value by its name. */
  onSubmit(text: (name: string) => string, form: HTMLFormElement): Promise<unknown>;
  children: ComponentChildren;
}

export function Form(props: FormProps) {
  const { isBusy, failure, run } = useAction();
  const send = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const values = new FormData(form);
    run(() =>
      props
        .onSubmit((name) => (values.get(name) as string | null) ?? '', form)
        .catch((error: unknown) => {
          throw withLabels(error, form);
        }),
    );
  };
  return (
    <form class="stack" method="post" onSubmit={send}>
      {props.children}
      <Problem failure={failure} />
      <div class="row">
        <button class="primary" aria-busy={isBusy}>
          {props.submit}
        </button>
      </div>
    </form>
  );
}
