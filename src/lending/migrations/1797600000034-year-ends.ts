import type { QueryRunner } from 'typeorm';

export class YearEnds1797600000034 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE year_ends (
        id uuid CONSTRAINT year_ends_pkey PRIMARY KEY,
        at timestamptz NOT NULL,
        moved integer NOT NULL,
        leavers integer NOT NULL,
        undone_at timestamptz
      );
      CREATE TABLE class_moves (
        year_end_id uuid NOT NULL,
        reader_id uuid NOT NULL CONSTRAINT class_moves_reader_fk REFERENCES readers ON DELETE CASCADE,
        from_group text NOT NULL,
        from_key text NOT NULL,
        to_group text NOT NULL,
        CONSTRAINT class_moves_pkey PRIMARY KEY (year_end_id, reader_id)
      );
      CREATE INDEX class_moves_by_reader ON class_moves (reader_id);
      ALTER TABLE readers ADD left_at timestamptz, ADD year_end_id uuid, ADD former_group text, ADD ended_login_id uuid;
      CREATE INDEX readers_who_left ON readers (left_at) WHERE left_at IS NOT NULL`);
  }
}
