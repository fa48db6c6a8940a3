import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AppModule, openFoundation } from './app.module.js';
import { Appointments } from './auth/admin/appointments.js';
import { Vault } from './auth/secrets/vault.js';
import { KeyStore } from './auth/tokens/keys/key-store.js';
import type { Clock } from './core/clock.js';
import { Settings } from './core/config/settings.js';
import { tlsWarning } from './core/database/connection/tls-warning.js';
import type { Imports } from './core/features/features.js';
import { migrate } from './core/features/migrate.js';
import { createAdapter } from './core/http/adapter.js';
import { servePages } from './core/http/pages.js';
import { Scheduler } from './core/jobs/scheduler.js';
import { endTurnsWithReplies } from './core/limits/fair-share.js';
import { Log } from './core/logging/log.js';
import { MailSender } from './core/mail/mail-sender.js';
import { Metrics } from './core/monitoring/metrics.js';
import { observeRequests } from './core/monitoring/observe-requests.js';
import { serveSwaggerUi } from './core/openapi/swagger-ui.js';

export interface AppOptions {
  /** By default, from the environment and .env. */
  settings?: Settings;
  /** Modules of your own. */
  imports?: Imports;
  clock?: Clock;
}

/** The whole service, migrated and ready to listen. Closing it closes the database too. */
export async function createApp({
  settings = new Settings(),
  imports,
  clock,
}: AppOptions = {}): Promise<NestFastifyApplication> {
  const log = await Log.open(settings.logLevel);
  const foundation = await openFoundation(settings, log, imports);
  const { database, features } = foundation;
  try {
    const warning =
      settings.database.url && tlsWarning(settings.database.url, database.pool.options);
    if (warning) log.write.warn(warning);
    await migrate(database, features);
    const adapter = createAdapter(settings.http);
    const app = await NestFactory.create<NestFastifyApplication>(
      AppModule.on({ ...foundation, clock }, imports),
      adapter,
      {
        logger: log.forNest(),
        bodyParser: false,
        abortOnError: false,
      },
    );
    observeRequests(adapter, log, app.get(Metrics));
    endTurnsWithReplies(adapter.getInstance());
    serveSwaggerUi(app);
    if (settings.http.pages) servePages(adapter.getInstance());
    await app.get(Vault).sealAll();
    await app.init();

    // Not life-cycle hooks, because the other commands load these modules too and must not do this.
    await app.get(KeyStore).adoptSettings();
    await app.get(Appointments).appointFirst();
    await app.get(MailSender).start();
    app.get(Scheduler).start();
    return app;
  } catch (error) {
    await database.close();
    throw error;
  }
}
