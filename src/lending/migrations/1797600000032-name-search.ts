import type { QueryRunner } from 'typeorm';

export class NameSearch1797600000032 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX readers_name_trigrams ON readers USING gin (translate(name_key, '''.ʼʻ', '') gin_trgm_ops)
        WITH (gin_pending_list_limit = 64)`);
  }
}
