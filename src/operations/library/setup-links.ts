import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { hasAdministrator } from '../../access/roles/administrators.js';
import { nowIn } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { OperatorError } from '../../core/errors/operator-error.js';
import { localOrigin } from '../../core/http/origin.js';
import { PAGES_PATH } from '../../core/http/pages.js';
import { msg } from '../../core/languages/phrase.js';
import { randomToken, sha256 } from '../../core/text/secrets.js';
import { UserEntity } from '../../users/user.entity.js';

const LIFE_MS = 86_400_000;

/** Throws unless the token can set the library up now. */
export async function checkSetupToken(manager: EntityManager, token: string): Promise<void> {
  if (await hasAdministrator(manager))
    throw fail.conflict`This library is set up already; log in instead`;
  const known = sql`SELECT FROM setup_tokens WHERE digest = ${sha256(token)} AND expires_at > ${nowIn(manager)}`;
  if (!(await known.run(manager)))
    throw new ApiError(
      'invalid',
      msg`This set-up link is wrong or has expired. Start the service again for a new one, or run library-api setup-link`,
      { field: 'token' },
    );
}

export async function voidSetupTokens(tx: EntityManager): Promise<void> {
  await sql`DELETE FROM setup_tokens`.run(tx);
}

/** The token is the one secret that is ever printed: reading it proves that one runs the service. */
@Injectable()
export class SetupLinks {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  /** A library with accounts is in use, and whoever reads its log must not get to administer it. */
  async atStart(origin: string): Promise<string | undefined> {
    if (!(await this.database.manager.exists(UserEntity))) return this.invitation(origin, false);
    await sql`DELETE FROM setup_tokens WHERE NOT is_by_command`.run(this.database);
    return undefined;
  }

  async onCommand(): Promise<string> {
    if (await hasAdministrator(this.database.manager))
      throw new OperatorError(
        'This library has an administrator already; to get back in, run library-api admin USERNAME --reset-password',
      );
    return this.invitation(localOrigin(this.settings.http, this.settings.http.port), true);
  }

  /** Earlier tokens stay, since each of several instances prints its own. */
  private async invitation(origin: string, isByCommand: boolean): Promise<string> {
    const [token, now] = [randomToken(), nowIn(this.database.manager)];
    await sql`
      WITH expired AS (DELETE FROM setup_tokens WHERE expires_at <= ${now})
      INSERT INTO setup_tokens VALUES (${sha256(token)}, ${new Date(now.getTime() + LIFE_MS)}, ${isByCommand})`.run(
      this.database,
    );
    const { pages, publicUrl = origin } = this.settings.http;
    // Words follow the token, so that in a JSON log the link does not run into a quotation mark.
    return pages
      ? `To set up the library, open ${publicUrl}${PAGES_PATH}setup?token=${token} within a day`
      : `To set up the library, send token=${token} to POST /api/v1/setup within a day`;
  }
}
