import { Injectable } from '@nestjs/common';
import { nowIn } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { allOf, fragment, type Fragment, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { LONG_WORK } from '../../imports/imports-lock.js';
import { IsbnSources } from '../lookup/isbn-sources.js';
import type { FillProgress } from './fill.dto.js';
import type { FillState } from './fill.entity.js';

const LACKS_COVER = fragment`NOT EXISTS (SELECT FROM covers WHERE book_id = books.id)`;
const HAS_GAPS = fragment`(isbn13 IS NOT NULL AND (${LACKS_COVER} OR details -> 'description' IS NULL OR details -> 'subjects' IS NULL)
  OR image IS NOT NULL AND ${LACKS_COVER})`;

@Injectable()
export class FillQueue {
  constructor(
    private readonly database: Database,
    private readonly sources: IsbnSources,
  ) {}

  /** For the whole catalogue, the counts start afresh. */
  async add(bookIds?: string[]): Promise<void> {
    if ((await this.sources.inOrder()).length === 0)
      throw fail.conflict`Look-ups are off, so there is no source to ask`;
    await this.database.transaction(async (tx) => {
      await LONG_WORK.run(tx);
      await lock(tx, 'book fills');
      const asked = allOf(bookIds && fragment`id = ANY(${bookIds})`);
      if (!bookIds) await sql`DELETE FROM book_fills WHERE state <> 'waiting'`.run(tx);
      await sql`
        INSERT INTO book_fills (book_id, state, failures, due_at)
        SELECT id, 'waiting', 0, ${nowIn(tx)} FROM books WHERE ${asked} AND ${HAS_GAPS} ORDER BY id FOR KEY SHARE
        ON CONFLICT (book_id) DO UPDATE SET state = 'waiting', failures = 0, due_at = excluded.due_at`.run(
        tx,
      );
    });
  }

  progress(): Promise<FillProgress> {
    const count = (state: FillState): Fragment =>
      fragment`count(*) FILTER (WHERE state = ${state})`;
    return sql<FillProgress>`
      SELECT ${count('waiting')} AS waiting, ${count('filled')} AS filled, ${count('nothingFound')} AS "nothingFound",
        ${count('otherBook')} AS "otherBook", ${count('failed')} AS failed
      FROM book_fills`.one(this.database);
  }

  async stop(): Promise<void> {
    await sql`DELETE FROM book_fills WHERE state = 'waiting'`.run(this.database);
  }
}
