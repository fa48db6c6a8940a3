import type { QueryRunner } from 'typeorm';

export class UpdatedCount1797600000024 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE imports ADD updated integer`);
  }
}
