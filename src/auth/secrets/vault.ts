import { Injectable } from '@nestjs/common';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { fragment, joined, sql } from '../../core/database/sql.js';
import { ApiError, msg } from '../../core/errors/api-error.js';
import { OperatorError } from '../../core/errors/operator-error.js';
import { SEALED, SealingKey } from '../../core/text/seal.js';

/** The secrets that the service must be able to read back. Each is tied to its record's id. */
const COLUMNS = [
  { table: fragment`signing_keys`, id: fragment`kid`, column: fragment`material` },
  { table: fragment`users`, id: fragment`id`, column: fragment`totp_secret` },
  { table: fragment`shared_secrets`, id: fragment`name`, column: fragment`secret` },
];
const BATCH_SIZE = 2000;

const PREFIXES = sql<{ prefix: string }>`${joined(
  COLUMNS.map(
    ({ table, column }) => fragment`
      SELECT ${SEALED} || split_part(${column}, ':', 2) || ':' AS prefix /* not null */ FROM ${table} WHERE ${column} ^@ ${SEALED}`,
  ),
  ' UNION ',
)}`;

/** Encrypts stored secrets under ENCRYPTION_KEY. Without that setting, it leaves them as they are. */
@Injectable()
export class Vault {
  /** The one that seals comes first. */
  private readonly keys: SealingKey[];

  constructor(
    { encryption }: Settings,
    private readonly database: Database,
  ) {
    this.keys = [encryption.key, encryption.previousKey].flatMap((secret) =>
      secret ? new SealingKey(secret) : [],
    );
  }

  seal(text: string, id: string): string {
    return this.keys[0]?.seal(text, id) ?? text;
  }

  open(stored: string, id: string): string {
    if (!stored.startsWith(SEALED)) return stored;
    try {
      const key = this.keys.find(({ prefix }) => stored.startsWith(prefix));
      if (!key) throw new Error('It is sealed under a key that this instance lacks');
      return key.open(stored, id);
    } catch (cause) {
      throw new ApiError(
        'unavailable',
        msg`The stored secret of ${id} does not open with ENCRYPTION_KEY`,
        { cause },
      );
    }
  }

  /** Whether this instance has the key of every stored secret. */
  async hasKeys(): Promise<boolean> {
    const used = await PREFIXES.rows(this.database);
    return used.every(({ prefix }) => this.keys.some((key) => key.prefix === prefix));
  }

  /** Changes nothing. */
  async demandKeys(): Promise<void> {
    if (await this.hasKeys()) return;
    throw new OperatorError(
      this.keys.length === 0
        ? 'ENCRYPTION_KEY must be set, because the stored secrets are encrypted'
        : 'ENCRYPTION_KEY is not the key of the stored secrets; to rotate, give the old one as ENCRYPTION_KEY_PREVIOUS',
    );
  }

  /** Brings every stored secret under the present key. It can be cut short, and can run on several instances at once. */
  async sealAll(): Promise<void> {
    await this.demandKeys();
    const [key] = this.keys;
    if (!key) return;
    for (const place of COLUMNS) {
      let left = true;
      while (left) left = await this.sealBatch(place, key);
    }
  }

  private async sealBatch(
    { table, id, column }: (typeof COLUMNS)[number],
    key: SealingKey,
  ): Promise<boolean> {
    const rows = await sql<{ owner: string; stored: string }>`
      SELECT ${id} AS owner, ${column} AS stored /* not null */ FROM ${table}
      WHERE NOT ${column} ^@ ${key.prefix} ORDER BY ${id} LIMIT ${BATCH_SIZE}`.rows(this.database);
    // One row at a time, so that no lock is held while another is awaited. A secret that changed meanwhile stays.
    for (const { owner, stored } of rows) {
      const sealed = key.seal(this.openAtStart(stored, owner), owner);
      await sql`UPDATE ${table} SET ${column} = ${sealed}
        WHERE ${id} = ${owner} AND ${column} = ${stored}`.run(this.database);
    }
    return rows.length > 0;
  }

  private openAtStart(stored: string, id: string): string {
    try {
      return this.open(stored, id);
    } catch {
      throw new OperatorError(
        `The stored secret of ${id} is damaged, so ENCRYPTION_KEY cannot be rotated`,
      );
    }
  }
}
