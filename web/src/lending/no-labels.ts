import { signal } from '@preact/signals';

const KEY = 'library-no-labels';

/** Then one copy of a book is as good as another. It is remembered by this browser. */
export const hasNoLabels = signal(localStorage.getItem(KEY) === 'true');

export function setNoLabels(value: boolean): void {
  hasNoLabels.value = value;
  localStorage.setItem(KEY, String(value));
}
