import { statfs } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { type Actor, audit } from '../../core/audit/audit.js';
import { checksumsOf, NoProof, proveBackup } from '../../core/backup/prove-backup.js';
import { writeBackup } from '../../core/backup/write-backup.js';
import { Clock } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { codeOf, reasonOf } from '../../core/errors/operator-error.js';
import { Features } from '../../core/features/features.js';
import { readLibrary } from '../../core/library/library-record.js';
import { Log } from '../../core/logging/log.js';
import { BackupFolder, type BackupName } from './backup-folder.js';
import { type BackupRecord, RECORD } from './backup-records.js';
import { tidyBackups } from './tidy-backups.js';

type Result = Pick<BackupRecord, 'outcome'> &
  Partial<Pick<BackupRecord, 'bytes' | 'detail' | 'leftOut'>>;

const DISK_FULL = ['ENOSPC', 'EDQUOT', 'EFBIG', '53100'];

/** Makes and proves one backup. Its caller holds the lock. */
@Injectable()
export class BackupMaker {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly features: Features,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async folder(): Promise<BackupFolder> {
    return new BackupFolder(
      this.settings.backups.folder,
      (await readLibrary(this.database.manager)).tag,
    );
  }

  async tidy(): Promise<void> {
    await tidyBackups(this.database, await this.folder(), new Date(this.clock.now()), this.log);
  }

  /** A failure is recorded and returned. With no actor, it is the nightly one. */
  async make(signal: AbortSignal, actor?: Actor): Promise<BackupRecord> {
    const backup = { id: uuid(), at: new Date(Math.floor(this.clock.now() / 1000) * 1000) };
    await this.database.transaction(async (tx) => {
      await sql`INSERT INTO backups (id, at, outcome, is_by_hand) VALUES (${backup.id}, ${backup.at}, 'running', ${Boolean(actor)})`.run(
        tx,
      );
      if (actor) await audit(tx, 'backup.requested', actor, backup.id);
    });
    const {
      outcome,
      bytes = null,
      detail = null,
      leftOut = [],
    } = await this.write(backup, signal).catch((error: unknown): Result => {
      this.log.write.error({ err: error }, 'A backup failed');
      if (signal.aborted) return { outcome: 'interrupted' };
      return {
        outcome: DISK_FULL.includes(codeOf(error) ?? '') ? 'diskFull' : 'failed',
        detail: reasonOf(error),
      };
    });
    const record = await sql<BackupRecord>`
      UPDATE backups SET outcome = ${outcome}, bytes = ${bytes}, detail = ${detail}, left_out = ${leftOut}
      WHERE id = ${backup.id} RETURNING ${RECORD}`.one(this.database);
    await this.tidy();
    return record;
  }

  private async write(backup: BackupName, signal: AbortSignal): Promise<Result> {
    const folder = await this.folder();
    const path = await folder.begin(backup);
    const live = this.database.sideConnection(signal);
    try {
      const written = await writeBackup(live, this.features, path, async (report, tx) => ({
        ...report,
        checksums: await checksumsOf(tx, report.tables),
      }));
      const proof = await this.assertRoomForProof()
        .then(() => proveBackup(live, this.features, path, written))
        .then(
          (): Result => ({ outcome: 'proved' }),
          (error: unknown): Result => {
            if (!(error instanceof NoProof) || signal.aborted) throw error;
            return { outcome: 'noProof', detail: error.message };
          },
        );
      await folder.keep(backup);
      return { ...proof, bytes: await folder.sizeOf(backup), leftOut: written.leftOut };
    } finally {
      await folder.removePart(backup);
    }
  }

  /** A trial restore takes the size of the data twice, with its log, and PostgreSQL stops if its disk fills. */
  private async assertRoomForProof(): Promise<void> {
    const { url, dataDir } = this.settings.database;
    if (url) return;
    const { bavail, bsize } = await statfs(dataDir);
    const fits = sql`SELECT WHERE pg_database_size(current_database()) * 2.5 < ${bavail * bsize}::float8`;
    if (!(await fits.run(this.database))) throw new NoProof('its disk is nearly full');
  }
}
