import type { QueryRunner } from 'typeorm';

export class UndoingImports1797600000025 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE copies ADD is_edited boolean NOT NULL DEFAULT false;
      ALTER TABLE readers ADD is_edited boolean NOT NULL DEFAULT false;
      ALTER TABLE loans ADD imported_due_date date, ADD copy_state_before text;
      UPDATE loans SET imported_due_date = due_date WHERE import_id IS NOT NULL AND renewals = 0;
      ALTER TABLE holds ADD import_id uuid;
      CREATE TABLE reader_changes (
        import_id uuid NOT NULL,
        reader_id uuid NOT NULL CONSTRAINT reader_changes_reader_fk REFERENCES readers ON DELETE CASCADE,
        at timestamptz NOT NULL,
        user_id uuid,
        before jsonb NOT NULL,
        after jsonb NOT NULL,
        CONSTRAINT reader_changes_pkey PRIMARY KEY (import_id, reader_id)
      );
      CREATE INDEX reader_changes_by_reader ON reader_changes (reader_id);
      CREATE INDEX reader_changes_by_age ON reader_changes (at)`);
  }
}
