import type { Settings } from '../config/settings.js';

/** Where a browser on this machine finds the service. In a container, only PUBLISHED_AT can say. */
export function localOrigin({ host, tls, publishedAt }: Settings['http'], port: number): string {
  const address = publishedAt ?? `${host.includes(':') ? `[${host}]` : host}:${port}`;
  return `${tls ? 'https' : 'http'}://${address.replace(/^(0\.0\.0\.0|\[::\]):/, 'localhost:')}`;
}
