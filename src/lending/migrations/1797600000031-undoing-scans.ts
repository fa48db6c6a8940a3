import type { QueryRunner } from 'typeorm';

export class UndoingScans1797600000031 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE loans ADD was_lost boolean NOT NULL DEFAULT false;
      UPDATE loans SET was_lost = true WHERE state = 'lost';
      ALTER TABLE holds ADD closed_by uuid, ADD former_copy_id uuid`);
  }
}
