import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { readBreachedPasswords } from './breached-passwords.js';
import { readDatabaseUrl } from './database-settings.js';
import { readEncryptionSettings } from './encryption-settings.js';
import { loadEnvironment } from './env-file.js';
import { readHttpSettings } from './http-settings.js';
import { readIsbnSources } from './isbn-sources.js';
import { readMailSettings } from './mail-settings.js';
import { type Environment, refuseSetting, SettingReader } from './setting-reader.js';
import { readTokenSettings } from './token-settings.js';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

function readFirstAdministrator(read: SettingReader) {
  const username = read.text('ADMIN_USERNAME');
  const email = read.text('ADMIN_EMAIL');
  const password = read.secret('ADMIN_PASSWORD');
  if (username && email && password) return { username, email, password };
  if (!username && !email && !password) return undefined;
  const missing = !username ? 'ADMIN_USERNAME' : !email ? 'ADMIN_EMAIL' : 'ADMIN_PASSWORD';
  return refuseSetting(missing, 'must be set along with the other ADMIN_ settings');
}

function readLabelFont(read: SettingReader): Buffer | undefined {
  const font = read.file('LABEL_FONT');
  if (!font || ['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(font.toString('latin1', 0, 4)))
    return font;
  return refuseSetting('LABEL_FONT', 'must be the path of one .ttf, .otf or .ttc font');
}

function readRequiredRoles(read: SettingReader): string[] {
  const roles = read.list('TOTP_REQUIRED_ROLES');
  if (roles.every((role) => /^(\*|[\w-]{2,64})$/.test(role))) return roles;
  return refuseSetting('TOTP_REQUIRED_ROLES', 'must list roles such as ROLE_ADMIN, or be *');
}

/** Every setting, checked. Durations are in seconds. */
export class Settings {
  readonly production;
  readonly logLevel;
  readonly http;
  readonly database;
  readonly tokens;
  readonly encryption;
  readonly logins;
  readonly captcha;
  readonly passwords;
  readonly firstAdministrator;
  readonly mail;
  readonly openLibrary;
  readonly isbnSources;
  readonly bookQuota;
  readonly labelFont;
  readonly backups;
  readonly auditRetention;
  readonly metricsToken;

  constructor(env: Environment = loadEnvironment()) {
    const read = new SettingReader(env);
    const dataDir = resolve(read.text('DATA_DIR') ?? 'data');
    // bcrypt shares libuv's threads with file and DNS work, which must keep one.
    const spareThreads = Math.max(1, read.integer('UV_THREADPOOL_SIZE', 4, 1, 1024) - 1);

    this.production = read.text('NODE_ENV') === 'production';
    this.logLevel = read.choice('LOG_LEVEL', LOG_LEVELS, 'info');
    this.http = readHttpSettings(read);
    this.database = {
      url: readDatabaseUrl(read),
      dataDir,
      poolSize: read.integer('DATABASE_POOL_SIZE', 10, 5, 500),
    };
    this.tokens = readTokenSettings(read);
    this.encryption = readEncryptionSettings(read);
    this.logins = {
      sessionTtl: read.seconds('SESSION_TTL', '12h'),
      rememberMeTtl: read.seconds('REMEMBER_ME_TTL', '30d'),
      idleTtl: read.seconds('SESSION_IDLE_TTL', '3650d'),
      refreshGrace: read.seconds('REFRESH_GRACE', '10s', 0),
      rateLimit: read.integer('AUTH_RATE_LIMIT', 60, 0, 100_000_000),
      lockoutThreshold: read.integer('LOCKOUT_THRESHOLD', 10, 1, 100_000_000),
      lockoutDuration: read.seconds('LOCKOUT_DURATION', '15m'),
      requireVerifiedEmail: read.boolean('REQUIRE_VERIFIED_EMAIL', false),
      recentWithin: read.isSet('RECENT_LOGIN') ? read.seconds('RECENT_LOGIN', '') : undefined,
      replacesToken: read.boolean('LOGIN_REPLACES_TOKEN', false),
      printedPasswordTtl: read.isSet('PRINTED_PASSWORD_TTL')
        ? read.seconds('PRINTED_PASSWORD_TTL', '')
        : Infinity,
      totpRequiredRoles: readRequiredRoles(read),
      totpWindow: read.integer('TOTP_WINDOW', 1, 0, 2),
    };
    this.captcha = {
      afterFailures: read.isSet('CAPTCHA_AFTER')
        ? read.integer('CAPTCHA_AFTER', 0, 0, 1_000_000)
        : undefined,
      atRegistration: read.boolean('CAPTCHA_REGISTER', false),
      work: read.integer('CAPTCHA_WORK', 200_000, 1000, 5_000_000),
    };
    this.passwords = {
      cost: read.integer('BCRYPT_COST', 12, this.production ? 10 : 4, 20),
      concurrency: Math.min(availableParallelism(), spareThreads),
      queueLimit: read.integer('BCRYPT_QUEUE', 128, 1, 100_000),
      rejectCommon: read.boolean('REJECT_COMMON_PASSWORDS', this.production),
      isBreached: readBreachedPasswords(read),
    };
    this.firstAdministrator = readFirstAdministrator(read);
    this.mail = readMailSettings(read, dataDir, this.production);
    this.openLibrary = {
      url: read.isOff('OPEN_LIBRARY_URL')
        ? undefined
        : (read.url('OPEN_LIBRARY_URL') ?? 'https://openlibrary.org'),
      contact: read.matching(
        'OPEN_LIBRARY_CONTACT',
        /^[ -~]{1,200}$/,
        'an e-mail address or URL in ASCII',
      ),
    };
    this.isbnSources = readIsbnSources(read) ?? (this.openLibrary.url ? undefined : []);
    this.bookQuota = read.integer('BOOK_QUOTA', 50_000, 0, 100_000_000);
    this.labelFont = readLabelFont(read);
    const backupDir = read.text('BACKUP_DIR');
    this.backups = {
      folder: resolve(backupDir ?? resolve(dataDir, 'backups')),
      isOnByDefault: backupDir !== undefined,
    };
    this.auditRetention = read.seconds('AUDIT_RETENTION', '365d');
    this.metricsToken = read.matching('METRICS_TOKEN', /^[!-~]+$/, 'ASCII with no spaces');

    if (this.logins.requireVerifiedEmail && !this.mail.smtpUrl && !this.mail.outboxDir) {
      refuseSetting(
        'REQUIRE_VERIFIED_EMAIL',
        'needs SMTP_URL in production, or nobody could log in',
      );
    }
  }
}
