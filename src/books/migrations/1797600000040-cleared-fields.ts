import type { QueryRunner } from 'typeorm';

export class ClearedFields1797600000040 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE books ADD cleared_fields text[]`);
  }
}
