import { createSecureContext } from 'node:tls';
import ipaddr from 'ipaddr.js';
import { reasonOf } from '../errors/operator-error.js';
import { readLanguages } from './language-settings.js';
import { parseUrl, refuseSetting, type SettingReader } from './setting-reader.js';

const NAMED_RANGES = ['loopback', 'linklocal', 'uniquelocal'];

/** A number of proxies, or their addresses. */
function readTrustProxy(read: SettingReader): number | string[] {
  const entries = read.list('TRUST_PROXY');
  const whole = entries.join().toLowerCase();
  if (whole === 'false') return 0;
  // One hop, not all: whatever stands further left in the header was written by the client.
  if (whole === 'true') return 1;
  if (/^\d{0,2}$/.test(whole)) return Number(whole);
  const isAddress = (entry: string): boolean =>
    /[.:]/.test(entry) &&
    !entry.endsWith('/0') &&
    (ipaddr.isValid(entry) || ipaddr.isValidCIDR(entry));
  if (entries.every((entry) => NAMED_RANGES.includes(entry) || isAddress(entry))) return entries;
  return refuseSetting(
    'TRUST_PROXY',
    'must be a number of proxies, or their addresses or CIDR ranges',
  );
}

function readCorsOrigins(read: SettingReader): string[] {
  return read.list('CORS_ORIGINS').map((entry) => {
    if (entry === '*') return entry;
    const url = parseUrl('CORS_ORIGINS', entry, ['http', 'https']);
    if (url.href === `${url.origin}/` && !entry.includes('*')) return url.origin;
    return refuseSetting('CORS_ORIGINS', 'must list whole origins such as https://app.example.org');
  });
}

function readPublicUrl(read: SettingReader): string | undefined {
  const url = read.url('PUBLIC_URL');
  if (!url || url === new URL(url).origin) return url;
  return refuseSetting('PUBLIC_URL', 'must be an origin such as https://library.example.org');
}

function readTls(read: SettingReader) {
  const cert = read.file('TLS_CERT');
  const key = read.file('TLS_KEY');
  if (!cert && !key) return undefined;
  if (!cert) refuseSetting('TLS_CERT', 'must be set along with TLS_KEY');
  if (!key) refuseSetting('TLS_KEY', 'must be set along with TLS_CERT');
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    refuseSetting(
      'TLS_CERT',
      `and TLS_KEY must be a matching pair of PEM files: ${reasonOf(error)}`,
    );
  }
  return { cert, key };
}

function readTokenHeader(read: SettingReader): string | undefined {
  const free = /^(?!(?:authorization|cookie|host|content-\w+)$)[\w-]{1,64}$/i;
  return read
    .matching('JWT_HEADER', free, 'a further header name, such as X-Auth-Token')
    ?.toLowerCase();
}

export function readHttpSettings(read: SettingReader) {
  const settings = {
    port: read.integer('PORT', 8081, 0, 65_535),
    host: read.matching('HOST', /^[\w.:%-]+$/, 'an address or host name') ?? '127.0.0.1',
    trustProxy: readTrustProxy(read),
    corsOrigins: readCorsOrigins(read),
    tls: readTls(read),
    tokenHeader: readTokenHeader(read),
    authCookies: read.boolean('AUTH_COOKIES', false),
    languages: readLanguages(read),
    pages: read.boolean('PAGES', true),
    publicUrl: readPublicUrl(read),
    publishedAt: read.matching(
      'PUBLISHED_AT',
      /^[^\s/]+$/,
      'a host and a port, such as localhost:8081',
    ),
  };
  if (settings.authCookies && settings.corsOrigins.includes('*')) {
    refuseSetting('CORS_ORIGINS', 'must name its origins when AUTH_COOKIES is on');
  }
  return settings;
}
