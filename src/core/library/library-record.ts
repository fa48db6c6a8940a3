import type { EntityManager } from 'typeorm';
import { type Runner, sql } from '../database/sql.js';
import { LibraryEntity } from './library.entity.js';

export const readLibrary = (manager: EntityManager): Promise<LibraryEntity> =>
  manager.findOneByOrFail(LibraryEntity, { id: 1 });

export async function markStepDone(runner: Runner, step: 'calendar' | 'labels'): Promise<void> {
  await sql`UPDATE library SET steps_done = steps_done || ${step}::text WHERE ${step} <> ALL(steps_done)`.run(
    runner,
  );
}
