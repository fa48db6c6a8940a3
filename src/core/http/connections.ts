import { randomUUID } from 'node:crypto';
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ApiError, fail } from '../errors/api-error.js';
import { codeOf } from '../errors/operator-error.js';
import { errorBody } from './error-response.js';
import { SECURITY_HEADERS } from './security-headers.js';

const BODY_WINDOW_MS = 10_000;
const MIN_BYTES_PER_WINDOW = 50_000;

export const SERVER_LIMITS = {
  headersTimeout: 10_000,
  connectionsCheckingInterval: 1000,
  maxHeaderSize: 16_384,
};

function answerAndClose(socket: Duplex, error: ApiError): void {
  const body = JSON.stringify(errorBody(error));
  const headers = Object.entries({
    ...SECURITY_HEADERS,
    'x-request-id': randomUUID(),
    'content-type': 'application/json; charset=utf-8',
    'content-length': body.length,
    connection: 'close',
  }).map(([name, value]) => `${name}: ${value}\r\n`);
  if (socket.writable) {
    socket.write(
      `HTTP/1.1 ${error.status} ${STATUS_CODES[error.status] ?? ''}\r\n${headers.join('')}\r\n${body}`,
    );
  }
  socket.destroy();
}

/** Answers what never became a request, in the usual error shape. */
export function refuseConnection(error: Error, socket: Duplex): void {
  const code = codeOf(error);
  if (code === 'HPE_HEADER_OVERFLOW') answerAndClose(socket, new ApiError('headersTooLarge'));
  else if (code === 'ERR_HTTP_REQUEST_TIMEOUT') answerAndClose(socket, new ApiError('tooSlow'));
  else answerAndClose(socket, fail.unreadable`The request is not well-formed HTTP`);
}

/** For work that takes minutes, during which the connection is silent but not idle. */
export async function withoutIdleLimit<T>(socket: Socket, work: () => Promise<T>): Promise<T> {
  const idleLimit = socket.timeout ?? 0;
  socket.setTimeout(0);
  try {
    return await work();
  } finally {
    socket.setTimeout(idleLimit);
  }
}

/** A pace, not a deadline, so that a large upload has the time it needs and a trickle does not. */
export function cutOffSlowBody(request: IncomingMessage, response: ServerResponse): void {
  const { headers, socket } = request;
  if (!headers['content-length'] && !headers['transfer-encoding']) return;
  let seen = socket.bytesRead;
  const timer = setInterval(() => {
    if (request.complete || socket.destroyed) clearInterval(timer);
    // A refused body is drained for a while, or the client might never get to read the refusal.
    else if (response.headersSent) socket.destroy();
    else if (socket.bytesRead - seen < MIN_BYTES_PER_WINDOW)
      answerAndClose(socket, new ApiError('tooSlow'));
    seen = socket.bytesRead;
  }, BODY_WINDOW_MS).unref();
  request.once('end', () => clearInterval(timer));
}
