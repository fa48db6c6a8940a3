import { Injectable } from '@nestjs/common';
import { type Caller, can, type Principal } from '../access/principal.js';
import { audit } from '../core/audit/audit.js';
import { nowIn } from '../core/clock.js';
import { Database } from '../core/database/database.js';
import { countOf, fragment, sql } from '../core/database/sql.js';
import { fail, msg, needsPermission } from '../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, toPage } from '../core/http/page.js';
import { ImportEntity } from './import.entity.js';
import { Importers } from './importer.js';
import { LONG_WORK, withImportsLock } from './imports-lock.js';
import type { ImportRecord, UndoReport } from './undo.dto.js';

@Injectable()
export class UndoService {
  constructor(
    private readonly database: Database,
    private readonly importers: Importers,
  ) {}

  async list(query: PageQuery, user: Principal): Promise<Page<ImportRecord>> {
    const overseen = this.importers.all.filter(({ overseer }) => can(user, overseer));
    const visible = fragment`imports WHERE user_id = ${user.id} OR kind = ANY(${overseen.map(({ kind }) => kind)})`;
    const records = await sql<ImportRecord>`
      SELECT id, kind, at, user_id AS "userId", (SELECT username FROM users WHERE id = user_id),
        rows, created, duplicates, rejected, undone_at AS "undoneAt"
      FROM ${visible}
      ORDER BY id DESC LIMIT ${query.size} OFFSET ${offsetOf(query)}`.rows(this.database);
    return toPage(records, await countOf(this.database, visible), query);
  }

  /** It can be repeated, for what was kept may have become free. */
  async undo(id: string, { user, actor }: Caller): Promise<UndoReport> {
    const record = await this.database.manager.findOneBy(ImportEntity, { id });
    const importer = record && this.importers.of(record.kind);
    if (!record || !importer) throw fail.notFound`There is no such import`;
    if (!can(user, importer.overseer)) {
      if (record.userId !== user.id) throw fail.notFound`There is no such import`;
      const { permission } = importer.uploadRightsOf(user);
      if (!can(user, permission)) throw needsPermission(msg`Undoing this import`, permission);
    }
    return withImportsLock(this.database, undefined, async (tx) => {
      await LONG_WORK.run(tx);
      const report = await importer.undo(tx, record, user);
      const { removed, restored, kept } = report;
      const hasChanged = [removed, restored ?? {}].some((counts) =>
        Object.values(counts).some(Boolean),
      );
      if (record.undoneAt && !hasChanged) return report;
      await tx.update(ImportEntity, id, { undoneAt: nowIn(tx) });
      await audit(tx, 'import.undone', actor, id, { removed, restored, kept });
      return report;
    });
  }
}
