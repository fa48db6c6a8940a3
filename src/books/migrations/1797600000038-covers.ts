import type { QueryRunner } from 'typeorm';

export class Covers1797600000038 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE covers (
        book_id uuid CONSTRAINT covers_pkey PRIMARY KEY CONSTRAINT covers_book_fk REFERENCES books ON DELETE CASCADE,
        image bytea,
        digest text,
        uploaded_by uuid
      );
      CREATE INDEX covers_by_uploader ON covers (uploaded_by) WHERE uploaded_by IS NOT NULL;
      CREATE TABLE book_fills (
        book_id uuid CONSTRAINT book_fills_pkey PRIMARY KEY CONSTRAINT book_fills_book_fk REFERENCES books ON DELETE CASCADE,
        state text NOT NULL,
        failures integer NOT NULL,
        due_at timestamptz NOT NULL
      );
      CREATE INDEX book_fills_waiting ON book_fills (due_at) WHERE state = 'waiting'
    `);
  }
}
