import type { QueryRunner } from 'typeorm';

export class Backups1797600000027 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE backups (
        id uuid CONSTRAINT backups_pkey PRIMARY KEY,
        at timestamptz NOT NULL,
        outcome text NOT NULL,
        bytes bigint,
        detail text,
        left_out text[] NOT NULL DEFAULT '{}',
        is_by_hand boolean NOT NULL DEFAULT false,
        is_missing boolean NOT NULL DEFAULT false
      )`);
  }
}
