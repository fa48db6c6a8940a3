import http from 'node:http';
import https from 'node:https';

/** A path with no leading slash is under /api/v1. Text and buffers are sent as they are. */
export function client(origin, defaults = {}, options = {}) {
  const send = (method, path, body?, headers = {}) =>
    new Promise((resolve, reject) => {
      const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
      const payload = isRaw ? body : JSON.stringify(body);
      const described =
        payload === undefined
          ? {}
          : { 'content-type': 'application/json', 'content-length': Buffer.byteLength(payload) };
      const request = (origin.startsWith('https') ? https : http).request(origin, {
        ...options,
        method,
        path: path.startsWith('/') ? path : `/api/v1/${path}`,
        headers: { ...described, ...defaults, ...headers },
      });
      request.on('error', reject).end(payload);
      request.on('response', (response) => {
        const chunks = [];
        response.on('error', reject).on('data', (chunk) => chunks.push(chunk));
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          const isJson = text && response.headers['content-type']?.includes('json');
          resolve({
            status: response.statusCode,
            headers: response.headers,
            text,
            body: isJson ? JSON.parse(text) : undefined,
          });
        });
      });
    });
  const withHeaders = (headers) => client(origin, { ...defaults, ...headers }, options);
  return {
    send,
    get: (path) => send('GET', path),
    post: (path, body?, headers?) => send('POST', path, body, headers),
    put: (path, body) => send('PUT', path, body),
    patch: (path, body, headers?) => send('PATCH', path, body, headers),
    delete: (path) => send('DELETE', path),
    with: withHeaders,
    bearer: (token) => withHeaders({ authorization: `Bearer ${token}` }),
    basic: (name, password) =>
      withHeaders({
        authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
      }),
    from: (address) => withHeaders({ 'x-forwarded-for': address }),
  };
}

export const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
export const query = (parameters) => `?${new URLSearchParams(parameters)}`;
