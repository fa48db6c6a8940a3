import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable, StreamableFile } from '@nestjs/common';
import { DateTime } from 'luxon';
import type { Caller } from '../../access/principal.js';
import { CredentialCheck } from '../../auth/credential-check.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Clock } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { unlessLocked } from '../../core/database/locks.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, toPage } from '../../core/http/page.js';
import { Job, type JobRun, lockOfJob } from '../../core/jobs/job.js';
import { msg } from '../../core/languages/phrase.js';
import { readLibrary } from '../../core/library/library-record.js';
import { PolicyService } from '../../lending/policy/policy.service.js';
import type { BackupName } from './backup-folder.js';
import { BackupMaker } from './backup-maker.js';
import {
  type BackupRecord,
  HAS_FILE,
  IS_GOOD,
  isUpTo,
  NEWEST_FIRST,
  reasonFor,
  RECORD,
  toBackup,
} from './backup-records.js';
import type { Backup, DownloadBackup, LastBackup } from './backups.dto.js';

const JOB_NAME = 'backups.nightly';
const NIGHT_HOUR = 2;
const HOUR_MS = 3_600_000;
const OVERDUE_MS = 48 * HOUR_MS;
const MOST_BY_HAND_A_DAY = 20;

export interface BackupStatus {
  backups: boolean;
  lastBackup: LastBackup | null;
  backupOverdue: boolean;
}

@Injectable()
export class BackupsService implements BeforeApplicationShutdown {
  private readonly stopping = new AbortController();
  /** A start tries at once, since the fault may have been mended. */
  private hasTried = false;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly maker: BackupMaker,
    private readonly policy: PolicyService,
    private readonly credentials: CredentialCheck,
    private readonly clock: Clock,
  ) {}

  @Job({ name: JOB_NAME, everySeconds: 60, atStart: true })
  async nightly({ now, signal }: JobRun): Promise<void> {
    await this.maker.tidy();
    if (!(await this.areOn()) || !(await this.isDue(now))) return;
    this.hasTried = true;
    await this.maker.make(signal);
  }

  /** After any backup that is running, since that one lacks the latest changes. */
  async makeNow(actor: Actor, isWanted: () => boolean): Promise<Backup> {
    const { signal } = this.stopping;
    while (!signal.aborted && isWanted()) {
      const made = await unlessLocked(this.database.pool, lockOfJob(JOB_NAME), async (lost) => {
        await this.assertWithinLimit();
        await this.maker.tidy();
        return this.maker.make(AbortSignal.any([lost, signal]), actor);
      });
      if (made?.bytes) return toBackup(made);
      if (made) throw new ApiError('unavailable', reasonFor(made) ?? undefined);
      await sleep(250);
    }
    throw new ApiError('unavailable');
  }

  async list(query: PageQuery): Promise<Page<Backup>> {
    const ended = fragment`backups WHERE outcome <> 'running'`;
    const records = await sql<BackupRecord>`
      SELECT ${RECORD} FROM ${ended} ${NEWEST_FIRST} LIMIT ${query.size} OFFSET ${offsetOf(query)}`.rows(
      this.database,
    );
    return toPage(records.map(toBackup), await countOf(this.database, ended), query);
  }

  async status(): Promise<BackupStatus> {
    const [backups, now] = [await this.areOn(), new Date(this.clock.now())];
    const last = await sql<LastBackup>`
      SELECT at, outcome = 'proved' AS verified FROM backups WHERE ${IS_GOOD} AND ${isUpTo(now)} ${NEWEST_FIRST} LIMIT 1`.first(
      this.database,
    );
    if (last)
      return {
        backups,
        lastBackup: last,
        backupOverdue: now.getTime() - last.at.getTime() > OVERDUE_MS,
      };
    const failures = sql`SELECT FROM backups WHERE outcome <> 'running' AND NOT (${HAS_FILE} AND ${isUpTo(now)})`;
    return {
      backups,
      lastBackup: null,
      backupOverdue: backups && (await failures.run(this.database)) > 0,
    };
  }

  /** The file holds the signing keys, so a login that was left open is not enough. */
  async download(
    id: string,
    proof: DownloadBackup,
    { user, actor }: Caller,
  ): Promise<StreamableFile> {
    if (user.apiKeyId) throw fail.forbidden`This route takes no API key; log in instead`;
    const backup =
      await sql<BackupName>`SELECT id, at FROM backups WHERE id = ${id} AND ${HAS_FILE}`.first(
        this.database,
      );
    const file = backup && (await (await this.maker.folder()).open(backup).catch(() => undefined));
    if (!file) throw fail.notFound`There is no such backup, or it has no file`;
    try {
      await this.credentials.reconfirmAll(user.id, proof, actor, (tx) =>
        audit(tx, 'backup.downloaded', actor, id),
      );
      const { size } = await file.stat();
      return new StreamableFile(file.createReadStream(), {
        type: 'application/gzip',
        disposition: `attachment; filename="library-${backup.at.toISOString().slice(0, 10)}.backup"`,
        length: size,
      });
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  beforeApplicationShutdown(): void {
    this.stopping.abort();
  }

  private async areOn(): Promise<boolean> {
    return (
      (await readLibrary(this.database.manager)).backups ?? this.settings.backups.isOnByDefault
    );
  }

  private async isDue(now: Date): Promise<boolean> {
    const local = DateTime.fromJSDate(now, { zone: (await this.policy.read()).timeZone });
    const night = local
      .minus({ days: local.hour < NIGHT_HOUR ? 1 : 0 })
      .set({ hour: NIGHT_HOUR })
      .startOf('hour')
      .toJSDate();
    const enough = sql`
      SELECT FROM backups WHERE ${isUpTo(now)} AND (at >= ${night} AND ${IS_GOOD}
        OR ${this.hasTried} AND bytes IS NULL AND at > ${new Date(now.getTime() - HOUR_MS)})`;
    return (await enough.run(this.database)) === 0;
  }

  /** Each stays for four weeks, and they must not fill the disk. */
  private async assertWithinLimit(): Promise<void> {
    const since = new Date(this.clock.now() - 24 * HOUR_MS);
    if (
      (await countOf(
        this.database,
        fragment`backups WHERE is_by_hand AND ${HAS_FILE} AND at > ${since}`,
      )) >= MOST_BY_HAND_A_DAY
    )
      throw new ApiError(
        'rateLimited',
        msg`At most ${MOST_BY_HAND_A_DAY} backups a day can be made by hand`,
        { retryAfterSeconds: 3600 },
      );
  }
}
