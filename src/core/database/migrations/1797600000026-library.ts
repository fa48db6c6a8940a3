import type { QueryRunner } from 'typeorm';

export class Library1797600000026 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE library (
        id integer CONSTRAINT library_pkey PRIMARY KEY CONSTRAINT library_single CHECK (id = 1),
        tag text NOT NULL,
        name text,
        backups boolean,
        steps_done text[] NOT NULL DEFAULT '{}'
      );
      INSERT INTO library (id, tag) VALUES (1, left(gen_random_uuid()::text, 8))`);
  }
}
