import type { FileHandle } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { type EntityManager, MoreThan } from 'typeorm';
import { v7 as uuid } from 'uuid';
import type { Caller, Principal } from '../access/principal.js';
import { type Actor, audit } from '../core/audit/audit.js';
import { nowIn } from '../core/clock.js';
import { Database } from '../core/database/database.js';
import { sql } from '../core/database/sql.js';
import { ApiError, msg } from '../core/errors/api-error.js';
import { unusedColumns } from '../formats/tables/header.js';
import type { TableLimits } from '../formats/tables/limits.js';
import type { Progress, Row, Table } from '../formats/tables/table.js';
import { askForMissing, refusalOf } from './columns/refusal.js';
import { optionsIn, parametersIn } from './import-options.js';
import { ImportSlots } from './import-slots.js';
import type { ImportQuery, ImportReport } from './import.dto.js';
import { ImportEntity } from './import.entity.js';
import type { Importer, Outcome } from './importer.js';
import { LONG_WORK, withImportsLock } from './imports-lock.js';
import { BULK_LIMITS, STANDARD_LIMITS } from './limits.js';
import { openImport } from './open-import.js';
import { Staging } from './staging.js';
import { Tally } from './tally.js';

// Each one is recorded, so a reader's are bounded.
const MAX_IMPORTS_A_DAY = 1000;
const NO_ROWS =
  msg`There are no rows under the header. With curl, use --data-binary: -d drops line breaks`.orPlainly(
    msg`There are no rows under the header`,
  );

interface RunOptions {
  limits: TableLimits;
  actor: Actor;
  progress: Progress;
  user?: Principal;
  signal?: AbortSignal;
  confirm?: (tx: EntityManager) => Promise<void>;
}

async function* counted(
  table: Table<unknown>,
  tally: Tally,
  progress: Progress,
): AsyncGenerator<Row> {
  if (table.remark && table.sheets?.areOthersLists)
    tally.ask({ reason: 'sheetsUnread', text: table.remark, proposal: [] });
  else if (table.remark) tally.warnOfFile(table.remark);
  for await (const row of table.rows(progress)) {
    tally.rows++;
    if (row.doubt) tally.warn(row.line, row.doubt);
    if (row.fault) tally.reject(row.line, row.fault);
    else yield row;
  }
  if (tally.rows === 0) tally.warnOfFile(NO_ROWS);
}

/** Takes a file of any kind through its importer, and records that it did. */
@Injectable()
export class ImportService {
  constructor(
    private readonly database: Database,
    private readonly slots: ImportSlots,
  ) {}

  async fromUpload(
    importer: Importer,
    request: IncomingMessage,
    { user, actor }: Caller,
  ): Promise<ImportReport> {
    const inUrl = parametersIn(request.url);
    // A mistake in the URL is told before the upload, not after it.
    optionsIn(importer.query, inUrl);
    const rights = importer.uploadRightsOf(user);
    if (!rights.isStaff) await this.limitRecords(user);
    const limits = rights.isStaff ? BULK_LIMITS : STANDARD_LIMITS;
    const uploader = { ...rights, user, limits };
    return this.slots.run(request, uploader, ({ file, fields, signal, confirm }) => {
      const query = optionsIn(importer.query, [...inUrl, ...fields]);
      const progress = (): void => signal.throwIfAborted();
      return this.run(importer, file, query, { limits, actor, progress, user, signal, confirm });
    });
  }

  fromFile(
    importer: Importer,
    file: FileHandle,
    query: ImportQuery,
    progress: Progress,
  ): Promise<ImportReport> {
    return this.run(importer, file, query, { limits: BULK_LIMITS, actor: {}, progress });
  }

  private async run(
    importer: Importer,
    file: FileHandle,
    query: ImportQuery,
    options: RunOptions,
  ): Promise<ImportReport> {
    const { limits, actor, progress, user, signal, confirm } = options;
    const dryRun = Boolean(query.dryRun);
    const tally = new Tally();
    const today = nowIn(this.database.manager).toISOString().slice(0, 10);
    const { table, columns } = await openImport(importer, file, query, { limits, tally, today });
    const { header } = table;
    const reportOf = (outcome: Outcome): ImportReport => ({
      dryRun,
      importId: null,
      ...tally.sum(outcome.created, dryRun),
      ...outcome,
      columns: header.described,
      unusedColumns: unusedColumns(header),
      fileColumns: columns.survey.describe(header),
      layout: header.layout?.name,
      encoding: table.encoding,
      sheet: table.sheets?.read,
      sheets: table.sheets?.all,
    });
    if (columns.missing.length > 0) {
      if (!dryRun || !query.askColumns) throw refusalOf(columns, importer.vocabulary);
      askForMissing(columns, importer.vocabulary);
      return reportOf(importer.nothing);
    }

    const work = async (tx: EntityManager): Promise<ImportReport> => {
      await LONG_WORK.run(tx);
      const id = uuid();
      const confirmUser = async (): Promise<void> => confirm?.(tx);
      const rows = counted(table, tally, progress);
      const staging = new Staging(tx, tally);
      const job = { tx, id, query, header, columns, rows, tally, staging, user, confirmUser };
      const outcome = await importer.save(job);
      columns.askAboutUnread();
      const report = reportOf(outcome);

      if (dryRun) return report;
      await confirmUser();
      const { created, duplicates, rejected } = report;
      const counts = { kind: importer.kind, rows: tally.rows, created, duplicates, rejected };
      const { updated = 0 } = outcome;
      await tx.insert(ImportEntity, { ...counts, updated, id, at: nowIn(tx), userId: user?.id });
      await audit(tx, 'import.made', actor, id, counts);
      return Object.assign(report, { importId: id });
    };

    // No constraint can catch a repeat that has no ISBN or barcode, so real imports run one at a time.
    if (!dryRun) return withImportsLock(this.database, signal, work);
    return this.database.transaction(async (tx) => {
      await sql`SAVEPOINT dry_run`.run(tx);
      const report = await work(tx);
      await sql`ROLLBACK TO dry_run`.run(tx);
      return report;
    });
  }

  private async limitRecords({ id }: Principal): Promise<void> {
    const at = MoreThan(new Date(nowIn(this.database.manager).getTime() - 86_400_000));
    if ((await this.database.manager.countBy(ImportEntity, { userId: id, at })) < MAX_IMPORTS_A_DAY)
      return;
    throw new ApiError('rateLimited', msg`An account may make ${MAX_IMPORTS_A_DAY} imports a day`, {
      retryAfterSeconds: 3600,
    });
  }
}
