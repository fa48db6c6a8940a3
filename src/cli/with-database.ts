import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule, openFoundation } from '../app.module.js';
import { Settings } from '../core/config/settings.js';
import type { Foundation } from '../core/core.module.js';
import { fromDatabaseError } from '../core/database/database-errors.js';
import { OperatorError } from '../core/errors/operator-error.js';
import { migrate } from '../core/features/migrate.js';
import { Log } from '../core/logging/log.js';
import { stopSignal } from '../core/stop-signal.js';
import type { AppOptions } from '../create-app.js';

export interface CommandOptions extends AppOptions {
  /** Whether to make a database where there is none. */
  mayCreate?: boolean;
}

/** Closes the database however the work ends, Ctrl-C included, so that no embedded server is left behind. */
export async function withDatabase<T>(
  { settings = new Settings(), imports, clock, mayCreate = false }: CommandOptions,
  work: (foundation: Foundation) => Promise<T>,
): Promise<T> {
  const stopped = stopSignal();
  const foundation = await openFoundation(settings, await Log.open('silent'), imports, mayCreate);
  const { label } = foundation.database;
  const interrupted = stopped.then((signal) =>
    Promise.reject(new OperatorError(`Stopped by ${signal}`)),
  );
  try {
    const result = await Promise.race([work({ ...foundation, clock }), interrupted]);
    console.error(`Used ${label}`);
    return result;
  } catch (error) {
    const failure = fromDatabaseError(error) ?? error;
    if (failure instanceof Error) failure.message += ` (using ${label})`;
    throw failure;
  } finally {
    await foundation.database.close();
  }
}

export function withServices<T>(
  options: CommandOptions,
  work: (services: INestApplicationContext) => Promise<T>,
): Promise<T> {
  return withDatabase(options, async (foundation) => {
    await migrate(foundation.database, foundation.features);
    return work(
      await NestFactory.createApplicationContext(AppModule.on(foundation), {
        logger: false,
        abortOnError: false,
      }),
    );
  });
}
