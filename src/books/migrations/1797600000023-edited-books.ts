import type { QueryRunner } from 'typeorm';

export class EditedBooks1797600000023 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE books ADD is_edited boolean NOT NULL DEFAULT false`);
  }
}
