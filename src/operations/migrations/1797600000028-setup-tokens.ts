import type { QueryRunner } from 'typeorm';

export class SetupTokens1797600000028 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE setup_tokens (
        digest text CONSTRAINT setup_tokens_pkey PRIMARY KEY,
        expires_at timestamptz NOT NULL,
        is_by_command boolean NOT NULL
      )`);
  }
}
