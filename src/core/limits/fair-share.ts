import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Settings } from '../config/settings.js';
import { fail } from '../errors/api-error.js';
import { addressOf } from '../http/params.js';
import { foldIdentity } from '../text/fold.js';
import { Company } from './company.js';
import { type EndTurn, type LaneRule, Lanes } from './lanes.js';
import { networkOf } from './network.js';

declare module 'fastify' {
  interface FastifyRequest {
    turns?: EndTurn[];
  }
}

const SPARE_CONNECTIONS = 3;
const LIGHT_REQUESTS_AT_ONCE = 64;
const LONGEST_REST_MS = 100;

/** Not when the client hangs up, for its request goes on being worked at. */
export function endTurnsWithReplies(fastify: FastifyInstance): void {
  fastify.addHook('onSend', ({ turns = [] }, _reply, payload, done) => {
    for (const end of turns) {
      if (payload instanceof Readable) payload.once('close', end);
      else end();
    }
    done();
  });
}

/** Bounds what one account or address has under way on this instance, so that others always get through. */
@Injectable()
export class FairShare {
  private readonly lanes = new Lanes();
  private readonly company = new Company();
  private readonly poolSize: number;
  private readonly hashingThreads: number;

  constructor({ database, passwords }: Settings) {
    this.poolSize = database.poolSize;
    this.hashingThreads = passwords.concurrency;
  }

  /**
   * Waits for a turn of the account or, with none, of the address, which lasts until the reply.
   * A light request holds no database connection of its own. Resolves to whether it had to wait.
   */
  admit(request: FastifyRequest, accountId?: string, isLight = false): Promise<boolean> {
    const caller = accountId ?? networkOf(addressOf(request));
    const alone = isLight ? LIGHT_REQUESTS_AT_ONCE : this.poolSize - SPARE_CONNECTIONS;
    const hasCompany = (): boolean => this.company.hasOtherThan(caller);
    // While another caller is being served, a queue moves one at a time, and leaves the main thread free in between.
    return this.enter(request, caller, isLight ? `light ${caller}` : caller, {
      width: (hasQueue) => (!hasCompany() ? alone : hasQueue ? 1 : Math.ceil(this.poolSize * 0.3)),
      rest: (busyMs) => (hasCompany() ? Math.min(2 * busyMs, LONGEST_REST_MS) : 0),
    });
  }

  /**
   * For a request that may hash a password, mostly before anyone knows whose it is. Each name that is claimed
   * has a lane of its own into that of its address, so that one pupil cannot hold up the whole school.
   */
  async admitClaimant(request: FastifyRequest, purpose: string, name?: unknown): Promise<boolean> {
    const address = `${purpose} ${networkOf(addressOf(request))}`;
    const claimed = typeof name === 'string' ? foldIdentity(name.trim().slice(0, 254)) : '';
    await this.enter(request, address, `${address} ${claimed}`, {
      width: () => this.hashingThreads,
    });
    return this.enter(request, address, address, { width: () => this.hashingThreads + 2 });
  }

  /** Ends the request's turns before its reply does. */
  dismiss(request: FastifyRequest): void {
    for (const end of request.turns?.splice(0) ?? []) end();
  }

  private async enter(
    request: FastifyRequest,
    caller: string,
    lane: string,
    rule: LaneRule,
  ): Promise<boolean> {
    const onTurn = () => this.company.join(caller);
    const turn = this.lanes.enter(lane, { ...rule, onTurn }, request.bodyBytes);
    const hasWaited = turn instanceof Promise;
    (request.turns ??= []).push(await turn);
    if (hasWaited && request.socket.destroyed)
      throw fail.tooSlow`The client left before its turn came`;
    return hasWaited;
  }
}
