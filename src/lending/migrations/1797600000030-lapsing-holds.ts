import type { QueryRunner } from 'typeorm';

export class LapsingHolds1797600000030 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE INDEX holds_to_lapse ON holds (placed_at) WHERE state = 'queued'`);
  }
}
