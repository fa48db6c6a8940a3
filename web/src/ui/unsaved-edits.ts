import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { hasLoginEnded, user } from '../api/session';
import { place, useLeaveWarning } from '../shell/router';
import { t } from './language';

export const UNSAVED = t('Your changes are not saved. Leave all the same?');

const valuesOf = (form: HTMLFormElement): string => JSON.stringify([...new FormData(form)]);

/** For each form that someone is working in: what it held before. */
const baselines = new WeakMap<HTMLFormElement, string>();

/** The question to ask before this form goes, if it has unsaved edits. A password is never worth keeping. */
export function warningOf(form?: HTMLFormElement | null): string | undefined {
  const before = form && baselines.get(form);
  const isEdited =
    before &&
    before !== valuesOf(form) &&
    !form.querySelector('[name=password], [name=newPassword], [name=otp]');
  return isEdited ? UNSAVED : undefined;
}

/** What the forms held when the login ended, by account, screen, and what they held before they were edited. */
const stranded = new Map<string, FormData>();

function refill(form: HTMLFormElement, values: FormData): void {
  for (const control of form.querySelectorAll<HTMLInputElement>(
    'input[name], select[name], textarea[name]',
  )) {
    if (control.type === 'checkbox') control.checked = values.has(control.name);
    else if (values.has(control.name)) control.value = values.get(control.name) as string;
    for (const type of ['input', 'change'])
      control.dispatchEvent(new Event(type, { bubbles: true }));
  }
}

/** Asks before a form's edits are left, and brings them back if the login ends first. */
export function useUnsavedEdits(element: RefObject<HTMLFormElement | null>) {
  const [areBack, setBack] = useState(false);
  useLeaveWarning(() => warningOf(element.current));
  useLayoutEffect(() => {
    const form = element.current;
    if (!form) return undefined;
    const where = `${user.peek()?.id ?? ''} ${place.peek().path}`;
    const before = valuesOf(form);
    const values = stranded.get(where + before);
    if (values) {
      stranded.delete(where + before);
      baselines.set(form, before);
      refill(form, values);
      setBack(true);
    }
    return () => {
      if (hasLoginEnded.peek() && warningOf(form))
        stranded.set(where + (baselines.get(form) ?? ''), new FormData(form));
    };
  }, []);
  return {
    areBack,
    /** Call it before anything is edited. */
    watch: (): void => {
      const form = element.current;
      if (form && !baselines.has(form)) baselines.set(form, valuesOf(form));
    },
    markSaved: (form: HTMLFormElement): void => {
      baselines.delete(form);
      setBack(false);
    },
  };
}
