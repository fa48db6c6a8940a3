import { fragment } from '../core/database/sql.js';

/** How many books there are. It is read, and not counted. */
export const BOOK_TOTAL = fragment`SELECT coalesce(sum(books), 0)::bigint AS total FROM book_counts`;
