import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Caller, can, type Principal } from '../../access/principal.js';
import { hasAdministrator } from '../../access/roles/administrators.js';
import { type Route, RouteTable } from '../../access/route-table.js';
import { readRules } from '../../access/rules/access-rules.service.js';
import { IsbnSources } from '../../books/lookup/isbn-sources.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { readLibrary } from '../../core/library/library-record.js';
import { LibraryEntity } from '../../core/library/library.entity.js';
import { BackupsService } from '../backups/backups.service.js';
import type { ChangeLibrary, FirstSteps, Library } from './library.dto.js';
import { isOn, setSwitches } from './switches.js';

const STAFF_PERMISSIONS = ['lending:desk', 'access:manage', 'backups:manage'];

export async function changeLibrary(
  tx: EntityManager,
  routes: Route[],
  changes: ChangeLibrary,
  actor: Actor,
): Promise<void> {
  const { name, publicCatalogue, registration, backups, isbnSources } = changes;
  await setSwitches(tx, routes, { publicCatalogue, registration }, actor);
  await tx.update(LibraryEntity, 1, {
    id: 1,
    name,
    backups: backups ?? undefined,
    isbnSources: isbnSources ?? undefined,
  });
  await audit(tx, 'library.changed', actor, undefined, {
    name,
    publicCatalogue,
    registration,
    backups,
    isbnSources,
  });
}

@Injectable()
export class LibraryService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly routes: RouteTable,
    private readonly backups: BackupsService,
    private readonly sources: IsbnSources,
  ) {}

  async read(user?: Principal): Promise<Library> {
    const { manager } = this.database;
    const [rules, routes] = [await readRules(manager), this.routes.all()];
    const isStaff =
      !user?.lacksSecondFactor && STAFF_PERMISSIONS.some((permission) => can(user, permission));
    const { name, isbnSources } = await readLibrary(manager);
    const fixedIsbnSources =
      this.settings.isbnSources && (await this.sources.inOrder()).map((source) => source.name);
    return {
      name,
      publicCatalogue: isOn('publicCatalogue', rules, routes),
      registration: isOn('registration', rules, routes),
      needsSetup: !(await hasAdministrator(manager)),
      sendsMail: Boolean(this.settings.mail.smtpUrl),
      ...(isStaff && {
        publicUrl: this.settings.http.publicUrl,
        isbnSources,
        fixedIsbnSources,
        ...(await this.backups.status()),
      }),
    };
  }

  async change(changes: ChangeLibrary, { user, actor }: Caller): Promise<Library> {
    await this.database.transaction((tx) => changeLibrary(tx, this.routes.all(), changes, actor));
    return this.read(user);
  }

  firstSteps(): Promise<FirstSteps> {
    return sql<FirstSteps>`
      SELECT 'calendar' = ANY(steps_done) AS calendar, EXISTS (SELECT FROM copies) AS stock, EXISTS (SELECT FROM readers) AS readers,
        'labels' = ANY(steps_done) AS labels,
        (SELECT count(DISTINCT user_id) > 1 FROM roles JOIN user_roles ON role_name = roles.name JOIN users ON users.id = user_id
          WHERE 'lending:desk' = ANY(permissions) AND enabled) AS colleague /* not null: calendar, stock, readers, labels, colleague */
      FROM library`.one(this.database);
  }
}
