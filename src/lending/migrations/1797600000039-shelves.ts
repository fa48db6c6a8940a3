import type { QueryRunner } from 'typeorm';

export class Shelves1797600000039 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE book_lists (
        id uuid CONSTRAINT book_lists_pkey PRIMARY KEY,
        name text NOT NULL,
        description text,
        published boolean NOT NULL,
        book_ids uuid[] NOT NULL
      );
      CREATE INDEX copies_by_arrival ON copies (added_on, id) WHERE added_on IS NOT NULL`);
  }
}
