import { Injectable } from '@nestjs/common';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { Job } from '../../core/jobs/job.js';

const MERGE_ROWS = sql`
  SET LOCAL statement_timeout = '5min';
  WITH merged AS (
    DELETE FROM book_words WHERE ctid = ANY(ARRAY(
      SELECT ctid FROM book_words WHERE word IN (SELECT word FROM book_words GROUP BY word HAVING count(*) > 1)
      FOR UPDATE SKIP LOCKED))
    RETURNING word, books)
  INSERT INTO book_words (word, books) SELECT word, sum(books) FROM merged GROUP BY word HAVING sum(books) <> 0`;

/** A writer who finds a word's row locked adds another rather than wait. This makes them one again. */
@Injectable()
export class TidyVocabulary {
  constructor(private readonly database: Database) {}

  @Job({ name: 'books.vocabulary', everySeconds: 3600 })
  async merge(): Promise<void> {
    await this.database.transaction((tx) => MERGE_ROWS.run(tx));
  }
}
