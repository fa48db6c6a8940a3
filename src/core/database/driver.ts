// The way from TypeORM's objects to the driver's.
import type pg from 'pg';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';

export const poolOf = ({ driver }: DataSource): pg.Pool =>
  (driver as unknown as { master: pg.Pool }).master;

export function runnerOf({ queryRunner }: EntityManager): QueryRunner {
  if (!queryRunner) throw new Error('A transaction is needed here');
  // Its connection may be another transaction's by now.
  if (queryRunner.isReleased) throw new Error('The transaction is already released');
  return queryRunner;
}

export const connectionOf = (tx: EntityManager): Promise<pg.PoolClient> =>
  runnerOf(tx).connect() as Promise<pg.PoolClient>;
