import type { EntityManager } from 'typeorm';
import { sql } from '../../core/database/sql.js';
import { compareNames } from '../../lending/readers/compare-names.js';
import { type Finding, type Person, who } from './finding.js';

// Linking copied the account's address, which cannot be compared once that account has changed it.
const LEFT_ADDRESSES = sql<Person & { email: string }>`
  SELECT name, card, email FROM readers WHERE email IS NOT NULL AND id::text IN (
    SELECT link.target_id FROM audit_events link JOIN readers linked ON linked.id::text = link.target_id
    WHERE link.action = 'reader.linked' AND (link.details ->> 'userId' IS DISTINCT FROM linked.user_id::text
      OR linked.user_id::text IN (SELECT target_id FROM audit_events WHERE action = 'email.changed')))
  ORDER BY id`;

export async function readerFindings(tx: EntityManager): Promise<Finding[]> {
  const left = await LEFT_ADDRESSES.rows(tx);
  const linked = await sql<Person & { username: string; accountName: string }>`
    SELECT readers.name, card, username, users.name AS "accountName"
    FROM readers JOIN users ON users.id = user_id ORDER BY readers.id`.rows(tx);
  const shared = await sql<Person>`SELECT name, card
      FROM readers JOIN copies ON barcode_key = card_key ORDER BY readers.id`.rows(tx);
  return [
    {
      heading:
        "The address may be left from an account that is no longer linked, or has another by now. Clear it, unless it is the reader's own.",
      cases: left.map((reader) => `${who(reader)}: ${reader.email}`),
    },
    {
      heading:
        "The linked account bears another name, and can see this reader's loans. Unlink it, unless it is theirs.",
      cases: linked
        .filter(({ name, accountName }) => compareNames(name, accountName) !== 'same')
        .map(
          (reader) =>
            `${who(reader)}: the account ${reader.username}, of ${JSON.stringify(reader.accountName)}`,
        ),
    },
    {
      heading:
        "The card is a copy's barcode too, so loans may have gone to the reader who was served before.",
      cases: shared.map(who),
    },
  ];
}
