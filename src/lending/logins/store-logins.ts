import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { ROLE_USER } from '../../access/roles/role.entity.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { nowIn } from '../../core/clock.js';
import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import { MAX_LOGINS } from './logins.dto.js';
import { claimUsername, usernameFor } from './usernames.js';

export interface Candidate {
  readerId: string;
  name: string;
  group: string | null;
  card: string;
  hasAccount: boolean;
  hasLeft: boolean;
}

export const candidatesWhere = (which: Fragment) => sql<Candidate>`
  SELECT id AS "readerId", name, group_name AS group, card, user_id IS NOT NULL AS "hasAccount", left_at IS NOT NULL AS "hasLeft"
  FROM readers WHERE ${which} ORDER BY name_key, id LIMIT ${MAX_LOGINS + 1}`;

/** Gives each reader a username that no account has. */
export async function withUsernames<T extends Candidate>(
  manager: EntityManager,
  readers: T[],
): Promise<(T & { username: string })[]> {
  const wanted = readers.map(usernameFor);
  const similar = await sql<{ key: string }>`
    SELECT username_key AS key FROM users
    WHERE username_key = ANY(${wanted}) OR regexp_replace(username_key, '\\.?\\d+$', '') = ANY(${wanted})`.rows(
    manager,
  );
  const taken = new Set(similar.map(({ key }) => key));
  return readers.map((reader) => ({
    ...reader,
    username: claimUsername(usernameFor(reader), taken),
  }));
}

/** A few statements for any number, so that the desk waits for these readers only a moment. They must be locked. */
export async function storeLogins(
  tx: EntityManager,
  logins: (Candidate & { username: string; hash: string })[],
  actor: Actor,
): Promise<void> {
  const rows = logins.map(({ readerId, username, hash }) => ({
    id: uuid(),
    reader_id: readerId,
    username,
    hash,
  }));
  const given = fragment`jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) given (id uuid, reader_id uuid, username text, hash text)`;
  await sql`
    INSERT INTO users (id, username, username_key, name, language, password_hash, password_printed_at, is_reader_login)
    SELECT given.id, username, username, name, language, hash, ${nowIn(tx)}, true FROM ${given} JOIN readers ON readers.id = reader_id`.run(
    tx,
  );
  await sql`INSERT INTO user_roles SELECT id, ${ROLE_USER} FROM ${given}`.run(tx);
  await sql`UPDATE readers SET user_id = given.id, uses_account_email = email IS NULL FROM ${given} WHERE readers.id = reader_id`.run(
    tx,
  );
  await audit(tx, 'reader.logins_made', actor, rows.length === 1 ? rows[0]?.reader_id : undefined, {
    count: rows.length,
    groups: [...new Set(logins.flatMap(({ group }) => group ?? []))],
    userIds: rows.map(({ id }) => id),
  });
}
