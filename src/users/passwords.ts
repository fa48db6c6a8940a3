import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import bcrypt from 'bcrypt';
import pLimit, { type LimitFunction } from 'p-limit';
import { Settings } from '../core/config/settings.js';
import { fail, invalidField, msg } from '../core/errors/api-error.js';
import { isStorable } from '../core/text/storable.js';

const BCRYPT_MAX_BYTES = 72;
// What anyone would try first on this service, with digits and signs around it.
const OWN_WORDS = /^\P{L}*(library(\P{L}?api)?|librarian|catalogue|books?|reader)\P{L}*$/iu;

/**
 * bcrypt ignores bytes past 72, and repeats its input with NULs between, so that "a" and "a\0a"
 * hash alike. Such passwords are digested first, behind a byte that no typed password holds.
 */
function bcryptInput(password: string): Buffer {
  const bytes = Buffer.from(password);
  if (bytes.length <= BCRYPT_MAX_BYTES && isStorable(password)) return bytes;
  const digest = createHmac('sha256', 'library-api').update(password, 'utf16le').digest('base64');
  return Buffer.from(`\xff${digest}`, 'latin1');
}

async function loadCommonPasswords(): Promise<Set<string>> {
  const { dictionary } = await import('@zxcvbn-ts/language-common');
  return new Set(dictionary['passwords-common'].filter((password) => password.length >= 8));
}

@Injectable()
export class Passwords {
  private readonly options: Settings['passwords'];
  private readonly threads: LimitFunction;
  /** Matches nothing, and takes as long to check as a real hash. */
  private readonly decoy: string;
  private common?: Promise<Set<string>>;

  constructor(settings: Settings) {
    this.options = settings.passwords;
    this.threads = pLimit(this.options.concurrency);
    this.decoy = bcrypt.genSaltSync(this.options.cost).padEnd(60, '.');
  }

  /** Hashes a newly chosen password, unless the policy refuses it. */
  async accept(
    password: string,
    field = 'password',
    rejectCommon = this.options.rejectCommon,
  ): Promise<string> {
    if (rejectCommon && (await this.isCommon(password))) {
      throw invalidField(
        field,
        msg`is too commonly used; choose another, such as several unrelated words`,
      );
    }
    if (await this.options.isBreached?.(password))
      throw invalidField(field, msg`is known from a data breach; choose another`);
    return this.hash(password);
  }

  hash(password: string): Promise<string> {
    return this.onHashingThread(() => bcrypt.hash(bcryptInput(password), this.options.cost));
  }

  matches(password: string, hash?: string | null): Promise<boolean> {
    return this.onHashingThread(async () => {
      const input = bcryptInput(password);
      if (await bcrypt.compare(input, hash ?? this.decoy)) return Boolean(hash);
      // A cheaper, older hash would otherwise answer sooner than an unknown user does.
      for (let cost = bcrypt.getRounds(hash ?? this.decoy); cost < this.options.cost; cost++) {
        await bcrypt.hash(input, bcrypt.genSaltSync(cost));
      }
      return false;
    });
  }

  isOutdated(hash: string): boolean {
    return bcrypt.getRounds(hash) < this.options.cost;
  }

  private async isCommon(password: string): Promise<boolean> {
    const common = await (this.common ??= loadCommonPasswords());
    return common.has(password.toLowerCase()) || OWN_WORDS.test(password);
  }

  private onHashingThread<T>(work: () => Promise<T>): Promise<T> {
    if (this.threads.pendingCount >= this.options.queueLimit) {
      throw fail.unavailable`Too many passwords are being checked; try again shortly`;
    }
    return this.threads(work);
  }
}
