import type { QueryRunner } from 'typeorm';

export class PrintQueue1797600000036 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE copies ADD is_to_print boolean NOT NULL DEFAULT false;
      ALTER TABLE readers ADD is_to_print boolean NOT NULL DEFAULT false;
      CREATE INDEX copies_to_print ON copies (id) WHERE is_to_print;
      CREATE INDEX readers_to_print ON readers (id) WHERE is_to_print`);
  }
}
