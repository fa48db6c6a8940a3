import { type DynamicModule, Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { DataSource, EntityManager } from 'typeorm';
import { AuditEventEntity } from './audit/audit-event.entity.js';
import { Clock, clocks } from './clock.js';
import { Settings } from './config/settings.js';
import { CoreHousekeeping } from './core-housekeeping.js';
import { Database } from './database/database.js';
import { Accounts1797600000001 } from './database/migrations/1797600000001-accounts.js';
import { Features1797600000003 } from './database/migrations/1797600000003-features.js';
import { AnnounceTruncate1797600000006 } from './database/migrations/1797600000006-announce-truncate.js';
import { MailPause1797600000016 } from './database/migrations/1797600000016-mail-pause.js';
import { Library1797600000026 } from './database/migrations/1797600000026-library.js';
import { Feature } from './features/feature.js';
import { Features } from './features/features.js';
import { JobEntity } from './jobs/job.entity.js';
import { Scheduler } from './jobs/scheduler.js';
import { LibraryEntity } from './library/library.entity.js';
import { CounterEntity } from './limits/counter.entity.js';
import { FairShare } from './limits/fair-share.js';
import { RateLimit } from './limits/rate-limit.js';
import { Log } from './logging/log.js';
import { Composers } from './mail/composers.js';
import { MailPause } from './mail/mail-pause.js';
import { MailQueue } from './mail/mail-queue.js';
import { MailSender } from './mail/mail-sender.js';
import { MailTransport } from './mail/mail-transport.js';
import { MailKeyEntity, QueuedMailEntity } from './mail/queued-mail.entity.js';
import { Metrics } from './monitoring/metrics.js';

/** What exists before Nest starts. */
export interface Foundation {
  settings: Settings;
  log: Log;
  features: Features;
  database: Database;
  clock?: Clock;
}

const SHARED = [FairShare, MailQueue, Metrics, RateLimit, Scheduler];

/** What any module can inject. */
@Feature({
  entities: [
    AuditEventEntity,
    CounterEntity,
    JobEntity,
    LibraryEntity,
    MailKeyEntity,
    QueuedMailEntity,
  ],
  derivedTables: ['mail_pause'],
  migrations: [
    Accounts1797600000001,
    Features1797600000003,
    AnnounceTruncate1797600000006,
    MailPause1797600000016,
    Library1797600000026,
  ],
})
@Global()
@Module({
  imports: [DiscoveryModule],
  providers: [...SHARED, Composers, CoreHousekeeping, MailPause, MailSender, MailTransport],
  exports: SHARED,
})
export class CoreModule {
  static on({ settings, log, features, database, clock = new Clock() }: Foundation): DynamicModule {
    clocks.set(database.source, clock);
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: Log, useValue: log },
      { provide: Features, useValue: features },
      { provide: Database, useValue: database },
      { provide: DataSource, useValue: database.source },
      { provide: EntityManager, useValue: database.manager },
      { provide: Clock, useValue: clock },
    ];
    return { module: CoreModule, providers, exports: providers };
  }
}
