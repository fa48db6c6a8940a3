# The settings that are not taken from .env, and why. A test holds this file to the list of settings.
x-not-passed:
  NODE_ENV: The image runs in production mode
  HOST: Says where the port is published
  PORT: Says where the port is published
  PUBLISHED_AT: Follows from HOST and PORT
  TLS_CERT: TLS is left to a proxy
  TLS_KEY: TLS is left to a proxy
  DATA_DIR: The image has no embedded database and no outbox
  BACKUP_DIR: Backups go to the volume below, once they are switched on
  DATABASE_URL: The database is the one below
  DATABASE_PASSWORD_FILE: The database is the one below
  db_url: The database is the one below
  db_username: The database is the one below
  db_password: The database is the one below

services:
  api:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    ports:
      - '${HOST:-127.0.0.1}:${PORT:-8081}:8081'
    environment:
      DATABASE_URL: postgres://library@db/library
      DATABASE_PASSWORD_FILE: /secrets/password
      PUBLISHED_AT: ${HOST:-127.0.0.1}:${PORT:-8081}
      # These name files on the host, which are mounted below.
      ENCRYPTION_KEY_FILE: ${ENCRYPTION_KEY_FILE:+/files/encryption-key}
      BREACHED_PASSWORDS_FILE: ${BREACHED_PASSWORDS_FILE:+/files/breached-passwords}
      LABEL_FONT: ${LABEL_FONT:+/files/label-font}
      # Passed on from .env or the shell, where they are set.
      JWT_SECRET:
      JWT_SECRET_PREVIOUS:
      JWT_ISSUER:
      JWT_ALGORITHM:
      JWT_AUDIENCE:
      JWT_LEEWAY:
      JWT_CHECK_IAT:
      JWT_HEADER:
      JWT_RENEW_WITHIN:
      key_jwt:
      user_jwt:
      ENCRYPTION_KEY:
      ENCRYPTION_KEY_PREVIOUS:
      AUTH_COOKIES:
      TRUSTED_ISSUERS:
      ACCESS_TOKEN_TTL:
      SESSION_TTL:
      REMEMBER_ME_TTL:
      SESSION_IDLE_TTL:
      REFRESH_GRACE:
      BCRYPT_COST:
      BCRYPT_QUEUE:
      UV_THREADPOOL_SIZE:
      REJECT_COMMON_PASSWORDS:
      ADMIN_USERNAME:
      ADMIN_EMAIL:
      ADMIN_PASSWORD:
      AUTH_RATE_LIMIT:
      LOCKOUT_THRESHOLD:
      LOCKOUT_DURATION:
      TOTP_REQUIRED_ROLES:
      TOTP_WINDOW:
      RECENT_LOGIN:
      LOGIN_REPLACES_TOKEN:
      PRINTED_PASSWORD_TTL:
      CAPTCHA_AFTER:
      CAPTCHA_REGISTER:
      CAPTCHA_WORK:
      BOOK_QUOTA:
      AUDIT_RETENTION:
      TRUST_PROXY:
      CORS_ORIGINS:
      ISBN_SOURCES:
      OPEN_LIBRARY_URL:
      OPEN_LIBRARY_CONTACT:
      SMTP_URL:
      SMTP_OAUTH_TOKEN_URL:
      SMTP_OAUTH_CLIENT_ID:
      SMTP_OAUTH_CLIENT_SECRET:
      SMTP_OAUTH_SCOPE:
      MAIL_FROM:
      APP_URL:
      PUBLIC_URL:
      PAGES:
      LANGUAGES:
      REQUIRE_VERIFIED_EMAIL:
      DATABASE_POOL_SIZE:
      LOG_LEVEL:
      METRICS_TOKEN:
    volumes:
      - secrets:/secrets:ro
      - backups:/app/data/backups
      # Uploads wait here while they are imported.
      - /tmp
      # In the long form, because the short one would make a folder in place of a missing file.
      - type: bind
        source: ${ENCRYPTION_KEY_FILE:-/dev/null}
        target: /files/encryption-key
        read_only: true
      - type: bind
        source: ${BREACHED_PASSWORDS_FILE:-/dev/null}
        target: /files/breached-passwords
        read_only: true
      - type: bind
        source: ${LABEL_FONT:-/dev/null}
        target: /files/label-font
        read_only: true
    depends_on:
      db:
        condition: service_healthy

  db:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    # The password is made at the first start, so that none stands in this file.
    entrypoint:
      - sh
      - -c
      - |
        [ -s /secrets/password ] || head -c 32 /dev/urandom | base64 > /secrets/password
        exec docker-entrypoint.sh postgres
    environment:
      POSTGRES_USER: library
      POSTGRES_DB: library
      POSTGRES_PASSWORD_FILE: /secrets/password
    volumes:
      - database:/var/lib/postgresql/data
      - secrets:/secrets
    healthcheck:
      # Over TCP, because the server that first sets up the database listens on its socket alone.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, library]
      interval: 2s
      timeout: 3s
      retries: 30

volumes:
  backups:
  database:
  secrets:
