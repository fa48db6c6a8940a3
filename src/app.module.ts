import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE, DiscoveryModule } from '@nestjs/core';
import { AccessModule } from './access/access.module.js';
import { AuthModule } from './auth/auth.module.js';
import { BooksModule } from './books/books.module.js';
import type { Settings } from './core/config/settings.js';
import { CoreModule, type Foundation } from './core/core.module.js';
import { Database } from './core/database/database.js';
import { Features, type Imports } from './core/features/features.js';
import { ErrorFilter } from './core/http/error-response.js';
import { ValidationPipe } from './core/http/validation/validate.js';
import type { Log } from './core/logging/log.js';
import { ImportsModule } from './imports/imports.module.js';
import { LendingModule } from './lending/lending.module.js';
import { AuditTrailModule } from './operations/audit-trail.module.js';
import { BackupsModule } from './operations/backups.module.js';
import { LibraryModule } from './operations/library.module.js';
import { MonitoringModule } from './operations/monitoring.module.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [
    BooksModule,
    UsersModule,
    AccessModule,
    AuditTrailModule,
    AuthModule,
    MonitoringModule,
    LendingModule,
    ImportsModule,
    BackupsModule,
    LibraryModule,
  ],
  providers: [
    { provide: APP_PIPE, useClass: ValidationPipe },
    // Nest tries the last filter first, so that of an imported module goes before this one.
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
})
export class AppModule {
  static on(foundation: Foundation, added: Imports = []): DynamicModule {
    return { module: AppModule, imports: [DiscoveryModule, CoreModule.on(foundation), ...added] };
  }
}

/** Reads what the features declare, and opens the database for their entities. */
export async function openFoundation(
  settings: Settings,
  log: Log,
  added: Imports,
  mayCreate = true,
): Promise<Foundation> {
  const features = await Features.of([CoreModule, AppModule], added);
  const database = await Database.open(settings, features.entities, log, mayCreate);
  return { settings, log, features, database };
}
