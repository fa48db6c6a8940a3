import { dropTrialDatabase } from '../../core/backup/prove-backup.js';
import type { Database } from '../../core/database/database.js';
import { fragment, sql } from '../../core/database/sql.js';
import type { Log } from '../../core/logging/log.js';
import type { BackupFolder } from './backup-folder.js';
import {
  type BackupRecord,
  HAS_FILE,
  IS_GOOD,
  isUpTo,
  NEWEST_FIRST,
  RECORD,
} from './backup-records.js';

const DAY_MS = 86_400_000;
const KEPT_MS = 28 * DAY_MS;

/** Brings the records into line with the folder. No backup may be running. */
async function reconcile(database: Database, folder: BackupFolder, now: Date): Promise<void> {
  const files = await folder.list();
  const recorded = await sql<{
    id: string;
    bytes: number | null;
  }>`SELECT id, bytes FROM backups`.rows(database);
  for (const file of files) {
    const record = recorded.find(({ id }) => id === file.id);
    if (file.isPart) {
      // A restored copy of the library may share the folder, and be writing this one.
      if (record ?? now.getTime() - file.at.getTime() > DAY_MS) await folder.removePart(file);
    } else if (!record?.bytes)
      await sql`INSERT INTO backups (id, at, outcome, bytes) VALUES (${file.id}, ${file.at}, 'found', ${await folder.sizeOf(file)})
        ON CONFLICT (id) DO UPDATE SET outcome = 'found', bytes = excluded.bytes`.run(database);
  }
  await sql`UPDATE backups SET outcome = 'interrupted' WHERE outcome = 'running'`.run(database);
  const present = files.filter(({ isPart }) => !isPart).map(({ id }) => id);
  await sql`UPDATE backups SET is_missing = NOT is_missing WHERE bytes IS NOT NULL AND is_missing = (id = ANY(${present}))`.run(
    database,
  );
}

/** Backups hold reading history, so old ones go. The last file stays, as do the last good one and the last proved one. */
async function prune(database: Database, folder: BackupFolder, now: Date): Promise<void> {
  const usable = fragment`${HAS_FILE} AND ${isUpTo(now)}`;
  const old = await sql<BackupRecord>`
    SELECT ${RECORD} FROM backups WHERE at <= ${new Date(now.getTime() - KEPT_MS)} AND id NOT IN (
      (SELECT id FROM backups WHERE ${usable} ${NEWEST_FIRST} LIMIT 1) UNION
      (SELECT id FROM backups WHERE ${usable} AND ${IS_GOOD} ${NEWEST_FIRST} LIMIT 1) UNION
      (SELECT id FROM backups WHERE ${usable} AND outcome = 'proved' ${NEWEST_FIRST} LIMIT 1))`.rows(
    database,
  );
  for (const backup of old) {
    // A file also counts as missing while the folder cannot be read. It is left, since it may be the last good one.
    if (!backup.isMissing) await folder.remove(backup);
    await sql`DELETE FROM backups WHERE id = ${backup.id}`.run(database);
  }
}

/** Clears away what a killed process has left, and what is too old. One step's failure stops neither the others nor the next backup. */
export async function tidyBackups(
  database: Database,
  folder: BackupFolder,
  now: Date,
  log: Log,
): Promise<void> {
  const steps = [
    () => dropTrialDatabase(database),
    () => reconcile(database, folder, now).then(() => prune(database, folder, now)),
  ];
  for (const step of steps)
    await step().catch((error: unknown) =>
      log.write.warn({ err: error }, 'The backups could not be tidied'),
    );
}
