import type { QueryRunner } from 'typeorm';

export class QueueOrder1797600000033 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE holds ADD queue_key uuid`);
  }
}
