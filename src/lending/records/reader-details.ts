import { Nullable } from '../lending-fields.js';

const ForTheDesk = (): PropertyDecorator =>
  Nullable({ required: false, description: 'Only for the desk' });

/** What the desk also gets of a loan or a hold. */
export class WithReaderDetails {
  @ForTheDesk() readerName?: string | null;
  @ForTheDesk() card?: string | null;
  @ForTheDesk() group?: string | null;
}

const ofReader = (column: string): string =>
  `(SELECT ${column} FROM readers WHERE readers.id = reader_id)`;

/** The columns, with those of `WithReaderDetails` if they are for the desk. */
export const withReaderDetails = (columns: string, isForDesk = true): string =>
  isForDesk
    ? `${columns}, ${ofReader('name')} AS "readerName", ${ofReader('card')} AS card, ${ofReader('readers.group_name')} AS group`
    : columns;
