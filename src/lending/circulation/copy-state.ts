import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, prepared } from '../../core/database/sql.js';
import type { CopyState } from '../records/copy.entity.js';

/** The one statement that changes a copy's state. A change of its loan includes it. The books must be locked. */
export const settingState = (copyIds: Fragment, state: CopyState, seenAt?: Date) =>
  fragment`UPDATE copies SET state = ${state}, last_seen_at = coalesce(${seenAt}, last_seen_at) WHERE id IN (${copyIds})`;

export const setCopyState = (
  tx: EntityManager,
  copyIds: Fragment,
  state: CopyState,
  seenAt?: Date,
): Promise<number> => prepared`${settingState(copyIds, state, seenAt)}`.run(tx);
