// The table `backups` says what became of each attempt. It is in no backup itself: after a restore, the folder refills it.
import { fragment, type Fragment } from '../../core/database/sql.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import type { BackupName } from './backup-folder.js';
import type { Backup } from './backups.dto.js';

/** `found` is a file of which this database has no record. */
export type Outcome =
  'running' | 'proved' | 'noProof' | 'found' | 'diskFull' | 'interrupted' | 'failed';

export interface BackupRecord extends BackupName {
  outcome: Outcome;
  /** Null unless a file was made. */
  bytes: number | null;
  /** The error's own words. */
  detail: string | null;
  leftOut: string[];
  isMissing: boolean;
}

export const RECORD = fragment`id, at, outcome, bytes, detail, left_out AS "leftOut", is_missing AS "isMissing"`;
export const NEWEST_FIRST = fragment`ORDER BY at DESC, id DESC`;
export const HAS_FILE = fragment`bytes IS NOT NULL AND NOT is_missing`;
/** One from the future was made under a wrong clock, and says nothing of when. An hour allows for instances' clocks. */
export const isUpTo = (now: Date): Fragment =>
  fragment`at <= ${now}::timestamptz + interval '1 hour'`;
/** As well proved as the server allows. */
export const IS_GOOD = fragment`outcome IN ('proved', 'noProof') AND NOT is_missing`;

export function reasonFor({ outcome, detail, isMissing }: BackupRecord): Phrase | null {
  if (isMissing) return msg`The file is no longer in the backup folder`;
  const reasons: Record<Outcome, Phrase | null> = {
    running: null,
    proved: null,
    noProof: msg`Not proved, because the database server allows no trial restore: ${detail ?? ''}`,
    found: msg`Not proved: it was found in the backup folder, and this database has no record of it`,
    diskFull: msg`The backup failed because the disk is full`,
    interrupted: msg`The backup was cut short, because the service or its database stopped`,
    failed: msg`The backup failed: ${detail ?? ''}`,
  };
  return reasons[outcome];
}

export const toBackup = (record: BackupRecord): Backup => ({
  id: record.id,
  at: record.at,
  bytes: record.isMissing ? null : record.bytes,
  verified: record.outcome === 'proved' && !record.isMissing,
  reason: reasonFor(record),
  leftOut: record.leftOut,
});
