import { fragment, type Fragment } from '../../core/database/sql.js';
import { Nullable } from '../../core/http/reply-fields.js';

const ForTheDesk = (): PropertyDecorator =>
  Nullable({ required: false, description: 'Only for the desk' });

/** What the desk also gets of a loan or a hold. */
export class WithReaderDetails {
  @ForTheDesk() readerName?: string | null;
  @ForTheDesk() card?: string | null;
  @ForTheDesk() group?: string | null;
}

/** The columns, with those of `WithReaderDetails` if they are for the desk. */
export function withReaderDetails(columns: Fragment, isForDesk: boolean): Fragment {
  const reader = fragment`FROM readers WHERE readers.id = reader_id`;
  if (!isForDesk) return columns;
  return fragment`${columns}, (SELECT name ${reader}) AS "readerName", (SELECT card ${reader}), (SELECT readers.group_name ${reader}) AS group`;
}
