import type { AddressInfo } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Settings } from './core/config/settings.js';
import { codeOf, OperatorError, reasonOf } from './core/errors/operator-error.js';
import { localOrigin } from './core/http/origin.js';
import { PAGES_PATH } from './core/http/pages.js';
import { Log } from './core/logging/log.js';
import { SWAGGER_UI_PATH } from './core/openapi/swagger-ui.js';
import { isExpected, limitHeapGrowth, printIfUncaught } from './core/process.js';
import { stopSignal } from './core/stop-signal.js';
import { type AppOptions, createApp } from './create-app.js';
import { SetupLinks } from './operations/library/setup-links.js';

const DRAIN_LIMIT_MS = 25_000;

async function listen(app: NestFastifyApplication): Promise<string> {
  const { http } = app.get(Settings);
  const { port, host } = http;
  try {
    await app.listen(port, host);
  } catch (error) {
    const why =
      codeOf(error) === 'EADDRINUSE'
        ? 'it is already in use; set PORT to another'
        : `${reasonOf(error)}; check HOST and PORT`;
    throw new OperatorError(`Cannot listen on port ${port} of ${host}: ${why}`);
  }
  return localOrigin(http, (app.getHttpServer().address() as AddressInfo).port);
}

async function drain(app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpServer();
  // A kept-alive connection falls idle only once its last request is answered.
  const closingIdle = setInterval(() => server.closeIdleConnections(), 50);
  const cuttingOff = setTimeout(() => server.closeAllConnections(), DRAIN_LIMIT_MS);
  await app.close();
  clearInterval(closingIdle);
  clearTimeout(cuttingOff);
}

async function serveUntilStopped(options?: AppOptions): Promise<void> {
  const stopped = stopSignal();
  const app = await createApp(options);
  try {
    const log = app.get(Log);
    const origin = await listen(app);
    const invitation = await app.get(SetupLinks).atStart(origin);
    if (invitation) log.announce(invitation);
    if (app.get(Settings).http.pages)
      log.announce(`The desk and the readers' pages are at ${origin}${PAGES_PATH}`);
    log.announce(`Ready. Swagger UI is at ${origin}${SWAGGER_UI_PATH}`);
    log.write.info(`Stopping on ${await stopped}`);
  } finally {
    await drain(app);
  }
}

/**
 * Serves until SIGINT, SIGTERM or SIGHUP, and resolves once the requests in flight are done.
 * Rejects if it cannot start. Left uncaught, a bad setting is one line on stderr, and exit code 1.
 */
export async function serve(options?: AppOptions): Promise<void> {
  limitHeapGrowth();
  try {
    await serveUntilStopped(options);
  } catch (error) {
    if (isExpected(error)) printIfUncaught(error);
    throw error;
  }
}
