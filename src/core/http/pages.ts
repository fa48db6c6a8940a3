import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { fail } from '../errors/api-error.js';
import { acceptsGzip } from './compress.js';
import { sendError } from './error-response.js';
import { PAGES_POLICY } from './security-headers.js';

export const PAGES_PATH = '/app/';

const FOLDER = new URL('../../../dist/web/', import.meta.url);
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.wasm': 'application/wasm',
};

function load(name: string) {
  const plain = readFileSync(new URL(name, FOLDER));
  const headers = {
    'content-type': TYPES[extname(name)] ?? 'text/plain; charset=utf-8',
    'content-security-policy': PAGES_POLICY,
    // The other files have a digest of their content in their name.
    'cache-control': name === 'index.html' ? 'no-store' : 'max-age=31536000, immutable',
    vary: 'accept-encoding',
  };
  return { plain, packed: gzipSync(plain), headers };
}

/** The built files of web/. Any other path with no dot in it is a screen of the one page. */
export function servePages(fastify: FastifyInstance): void {
  let files: Map<string, ReturnType<typeof load> | undefined> | undefined;
  fastify.get('/app', (_, reply) => reply.redirect(PAGES_PATH));
  fastify.get<{ Params: { '*': string } }>(`${PAGES_PATH}*`, (request, reply) => {
    const { params } = request;
    files ??= new Map(readdirSync(FOLDER).map((name) => [name, undefined]));
    const name = params['*'].includes('.') ? params['*'] : 'index.html';
    // Each is read when it is first asked for, since the barcode reader is large and seldom wanted.
    if (files.has(name) && !files.get(name)) files.set(name, load(name));
    const file = files.get(name);
    if (!file) sendError(reply, fail.notFound`There is no such file`);
    else if (!acceptsGzip(request)) reply.headers(file.headers).send(file.plain);
    else reply.headers(file.headers).header('content-encoding', 'gzip').send(file.packed);
  });
}
