import type { EntityManager } from 'typeorm';
import { type Fragment, sql } from '../core/database/sql.js';

/** From here on only books:write:any changes these books, and they count toward nobody's quota. */
export async function handToLibrary(tx: EntityManager, bookIds: Fragment): Promise<void> {
  await sql`UPDATE books SET created_by = NULL
    WHERE id IN (${bookIds}) AND created_by IS NOT NULL`.run(tx);
}
