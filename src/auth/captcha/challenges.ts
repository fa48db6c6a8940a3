import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Challenge, createChallenge, type Payload, verifySolution } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/sha';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { Counter } from '../../core/limits/counter.js';
import { randomToken } from '../../core/text/secrets.js';
import { SharedSecretEntity } from '../secrets/shared-secret.entity.js';
import { Vault } from '../secrets/vault.js';

const SECRET_NAME = 'captcha';
const LIFE_SECONDS = 300;
const HASHES_A_TRY = 100;

/** The number of the challenge that the text solves. */
async function nonceIfSolved(
  text: string,
  hmacSignatureSecret: string,
): Promise<string | undefined> {
  try {
    const { challenge, solution } = JSON.parse(atob(text)) as Payload;
    const { verified } = await verifySolution({
      challenge,
      solution,
      deriveKey,
      hmacSignatureSecret,
    });
    return verified ? challenge.parameters.nonce : undefined;
  } catch {
    return undefined;
  }
}

/** A challenge is signed, so nothing is stored until it is solved. */
@Injectable()
export class Challenges {
  private readonly spent: Counter;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {
    // Twice its life, for instances whose clocks differ.
    this.spent = new Counter(database.pool, 'challenges', 2 * LIFE_SECONDS);
  }

  async issue(): Promise<Challenge> {
    return createChallenge({
      algorithm: 'SHA-256',
      cost: HASHES_A_TRY,
      counter: randomInt(Math.ceil((2 * this.settings.captcha.work) / HASHES_A_TRY)),
      deriveKey,
      // eslint-disable-next-line no-restricted-syntax -- the library checks it by the system's time
      expiresAt: new Date(Date.now() + LIFE_SECONDS * 1000),
      hmacSignatureSecret: await this.secret(),
    });
  }

  /** True for a right solution, and only the first time. */
  async spend(solution?: string | null): Promise<boolean> {
    const nonce = solution && (await nonceIfSolved(solution, await this.secret()));
    return nonce ? (await this.spent.add(nonce)).count === 1 : false;
  }

  private async secret(): Promise<string> {
    const stored = await this.database.manager.findOneBy(SharedSecretEntity, { name: SECRET_NAME });
    if (stored) return this.vault.open(stored.secret, SECRET_NAME);
    const secret = this.vault.seal(randomToken(), SECRET_NAME);
    await sql`INSERT INTO shared_secrets VALUES (${SECRET_NAME}, ${secret})
      ON CONFLICT DO NOTHING`.run(this.database);
    return this.secret();
  }
}
