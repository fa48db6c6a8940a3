import { ApiError, fail } from '../../core/errors/api-error.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { groupKeyOf } from '../records/reader-keys.js';
import type { EndYear } from './year-end.dto.js';

/** A request for a year's end, with each class under its key. */
export interface Plan {
  moves: { from: string; fromKey: string; to: string; toKey: string }[];
  leaving: { from: string; fromKey: string }[];
  readerIds: string[];
}

export function planOf({ moves, leaving, readerIds }: EndYear): Plan {
  const named = (from: string) => ({ from: from.trim(), fromKey: groupKeyOf(from) });
  const plan = {
    moves: Object.entries(moves ?? {}).map(([from, to]) => ({
      ...named(from),
      to: to.trim(),
      toKey: groupKeyOf(to),
    })),
    leaving: [...new Map((leaving ?? []).map((from) => [groupKeyOf(from), named(from)])).values()],
    readerIds: (readerIds ?? []).map((id) => id.toLowerCase()),
  };
  const classes = [...plan.moves, ...plan.leaving];
  if (classes.length + plan.readerIds.length === 0)
    throw fail.invalid`Name a class that moves or leaves`;
  const keys = classes.map(({ fromKey }) => fromKey);
  const twice = classes.find(({ fromKey }, at) => keys.indexOf(fromKey) < at);
  if (twice)
    throw new ApiError(
      'invalid',
      msg`The class ${twice.from} is named twice; it can either move or leave`,
      { field: 'moves' },
    );
  return plan;
}

/** `present` are the keys of the classes that have readers. */
export function warningsOfPlan({ moves, leaving }: Plan, present: Set<string>): Phrase[] {
  const classes = [...moves, ...leaving];
  const emptied = new Set(classes.map(({ fromKey }) => fromKey));
  const joining = moves.filter(
    ({ fromKey, toKey }) => present.has(fromKey) && present.has(toKey) && !emptied.has(toKey),
  );
  return [
    ...classes.flatMap(({ from, fromKey }) =>
      present.has(fromKey) ? [] : msg`No reader is in the class ${from}`,
    ),
    ...joining.map(
      ({ from, to }) =>
        msg`${from} joins those who are in ${to} now, since that class neither moves nor leaves`,
    ),
  ];
}
