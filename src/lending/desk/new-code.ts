import type { EntityManager } from 'typeorm';
import { sql } from '../../core/database/sql.js';

export const CODE_PREFIXES = { copy: 'C', reader: 'R' };

/** A barcode or card, such as C0000001, that no copy or reader has. */
export async function newCode(
  tx: EntityManager,
  owner: keyof typeof CODE_PREFIXES,
): Promise<string> {
  return (
    await sql<{
      code: string;
    }>`SELECT new_lending_code(${CODE_PREFIXES[owner]}) AS code /* not null */`.one(tx)
  ).code;
}
