import { api, bodyOf, Failure } from '../api/client';
import type { Reader } from '../lending/calls';
import { t } from '../ui/language';
import type { Slip } from './slips';

export interface Handout {
  slips: Slip[];
  warnings: string[];
}

export async function makeLogins(readers: Reader[]): Promise<Handout> {
  const body = { readerIds: readers.map(({ id }) => id) };
  const { logins, leftOut } = await bodyOf(api.POST('/api/v1/readers/logins', { body }));
  return {
    slips: readers.flatMap((reader) =>
      logins
        .filter(({ readerId }) => readerId === reader.id)
        .map((login) => ({ ...reader, ...login })),
    ),
    warnings: leftOut.map(({ name }) => t('{0} was given a login, or deleted, meanwhile.', name)),
  };
}

/** A failure is a warning with the reader's name, so that it loses none of the other slips. */
export async function resetLogins(readers: Reader[]): Promise<Handout> {
  const handout: Handout = { slips: [], warnings: [] };
  for (const reader of readers) {
    const warn = (text: string) => handout.warnings.push(`${reader.name}: ${text}`);
    try {
      const login = await bodyOf(
        api.POST('/api/v1/readers/{id}/login/reset', { params: { path: { id: reader.id } } }),
      );
      handout.slips.push({ ...reader, ...login });
      login.warnings?.forEach(warn);
    } catch (error) {
      warn(Failure.from(error).message);
    }
  }
  return handout;
}
