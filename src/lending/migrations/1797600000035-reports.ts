import type { QueryRunner } from 'typeorm';

export class Reports1797600000035 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE copies ADD added_on date;
      -- A version 7 id starts with its time in milliseconds.
      UPDATE copies SET added_on = (to_timestamp(('x' || left(replace(id::text, '-', ''), 12))::bit(48)::bigint / 1000) AT TIME ZONE 'UTC')::date
      WHERE import_id IS NULL AND substr(id::text, 15, 1) = '7';
      CREATE TABLE fee_totals (
        day date NOT NULL,
        kind text NOT NULL,
        amount bigint NOT NULL,
        id uuid CONSTRAINT fee_totals_pkey PRIMARY KEY
      )`);
  }
}
