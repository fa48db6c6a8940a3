import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { Failure } from '../api/client';
import { t } from './language';
import { useAction } from './load';
import { Notice, Problem } from './states';
import { useUnsavedEdits } from './unsaved-edits';

/** With that of its entry, where a form has several alike. */
function labelOf(control: unknown): string | undefined {
  if (!(control instanceof HTMLElement)) return undefined;
  const entry = control.closest(control instanceof HTMLFieldSetElement ? 'fieldset' : '.entry');
  const { labels } = control as Partial<HTMLInputElement>;
  return [entry?.querySelector('legend'), labels?.[0]]
    .flatMap((label) => label?.textContent ?? [])
    .join(', ');
}

function withLabels(error: unknown, { elements }: HTMLFormElement): Failure {
  const { status, errors } = Failure.from(error);
  return new Failure(
    status,
    errors.map((one) => {
      const { field = '', complaint } = one;
      const name = field.split('.').pop() ?? '';
      const label = labelOf(
        elements.namedItem(field) ??
          elements.namedItem(name) ??
          (name === 'password' && elements.namedItem('newPassword')),
      );
      return complaint && label ? { ...one, message: `${label}: ${complaint}` } : one;
    }),
  );
}

/** A field's value by its name. */
export type TextOf = (name: string) => string;

interface FormProps {
  /** The button's words. */
  submit: string;
  onSubmit(text: TextOf, form: HTMLFormElement): Promise<unknown>;
  /** For a form that only asks for something, so that leaving it loses nothing. */
  savesNothing?: boolean;
  /** More of them, beside its own. */
  buttons?: ComponentChildren;
  children: ComponentChildren;
}

export function Form(props: FormProps) {
  const { isBusy, failure, run } = useAction();
  const element = useRef<HTMLFormElement>(null);
  const edits = useUnsavedEdits(element);
  const watch = props.savesNothing ? undefined : edits.watch;
  const send = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const values = new FormData(form, event.submitter);
    run(() =>
      props
        .onSubmit((name) => (values.get(name) as string | null) ?? '', form)
        .then(
          () => edits.markSaved(form),
          (error: unknown) => {
            throw withLabels(error, form);
          },
        ),
    );
  };
  return (
    <form
      ref={element}
      class="stack"
      method="post"
      onSubmit={send}
      onFocusIn={watch}
      onPointerDown={watch}
      onKeyDown={watch}
      onBeforeInput={watch}
    >
      {edits.areBack && (
        <Notice tone="warn">
          {t('The login ended before these changes were saved. Check them, and save again.')}
        </Notice>
      )}
      {props.children}
      <Problem failure={failure} />
      <div class="row">
        <button class="primary" aria-busy={isBusy}>
          {props.submit}
        </button>
        {props.buttons}
      </div>
    </form>
  );
}
