import { signal } from '@preact/signals';
import { t } from '../ui/language';
import { api, bodyOf, type Schemas } from './client';
import { tokens } from './tokens';

/** Undefined until it is known. Staff also get the state of the backups. */
export const library = signal<Schemas['Library'] | undefined>(undefined);

export const libraryName = (): string => library.value?.name ?? t('Library');

/** The address to give to others. */
export const pagesUrl = (): string => `${library.value?.publicUrl ?? location.origin}/app`;

let asked = 0;

/** The route takes an expired token for a stranger's, so staff who seem to be none have theirs refreshed. */
export async function readLibrary(): Promise<Schemas['Library']> {
  const read = () => bodyOf(api.GET('/api/v1/library'));
  const answer = await read();
  const wasStaff = tokens.peek() && library.peek()?.backups !== undefined;
  return wasStaff && answer.backups === undefined
    ? api.GET('/api/v1/users/logged').then(read)
    : answer;
}

/** The pages work without it, so a failure leaves what was known. */
export async function loadLibrary(): Promise<void> {
  const round = ++asked;
  const answer = await readLibrary().catch(() => library.peek());
  if (round === asked) library.value = answer;
}
