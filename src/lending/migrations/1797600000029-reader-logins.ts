import type { QueryRunner } from 'typeorm';

export class ReaderLogins1797600000029 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE users ADD is_reader_login boolean NOT NULL DEFAULT false');
  }
}
