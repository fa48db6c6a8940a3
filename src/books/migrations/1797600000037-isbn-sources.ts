import type { QueryRunner } from 'typeorm';

export class IsbnSources1797600000037 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      `ALTER TABLE library ADD isbn_sources text[] NOT NULL DEFAULT '{openlibrary}'`,
    );
  }
}
