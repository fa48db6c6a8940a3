import { Injectable } from '@nestjs/common';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { ApiError } from '../errors/api-error.js';
import { Counter } from './counter.js';
import { networkOf } from './network.js';

/** AUTH_RATE_LIMIT: requests a minute from one address. */
@Injectable()
export class RateLimit {
  private readonly limit: number;
  private readonly requests: Counter;

  constructor(settings: Settings, database: Database) {
    this.limit = settings.logins.rateLimit;
    this.requests = new Counter(database.pool, 'requests', 60);
  }

  async count(ip?: string): Promise<void> {
    if (!this.limit) return;
    const { count, secondsLeft } = await this.requests.add(networkOf(ip));
    if (count > this.limit)
      throw new ApiError('rateLimited', undefined, { retryAfterSeconds: secondsLeft });
  }

  async refund(ip?: string): Promise<void> {
    if (this.limit) await this.requests.add(networkOf(ip), -1);
  }
}
