import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Clock } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { LiveCache } from '../../core/database/live-cache.js';
import { ApiError } from '../../core/errors/api-error.js';
import { validate } from '../../core/http/validation/validate.js';
import { markStepDone } from '../../core/library/library-record.js';
import { decimalPlacesOf, digitsAfter } from '../money.js';
import { Calendar } from './calendar.js';
import type { Day } from './days.js';
import { policyProblems, timeZoneProblems } from './policy-rules.js';
import { LendingPolicy, LendingRule } from './policy.dto.js';
import { PolicyEntity } from './policy.entity.js';

/** The policy and the time, read once, so that all steps of an action agree on them. */
export interface Moment {
  policy: LendingPolicy;
  calendar: Calendar;
  now: Date;
  today: Day;
}

async function policyIn(manager: EntityManager): Promise<LendingPolicy> {
  const row = await manager.findOneBy(PolicyEntity, { id: 1 });
  const policy = Object.assign(validate(LendingPolicy), row?.policy);
  // A rule of an earlier release lacks the newer fields.
  policy.rules = policy.rules.map((rule) => Object.assign(new LendingRule(), rule));
  return Object.assign(policy, { currencyDigits: decimalPlacesOf(policy) });
}

async function store(tx: EntityManager, policy: LendingPolicy, actor: Actor): Promise<void> {
  const before = await policyIn(tx);
  const problems = policyProblems(policy);
  if (policy.timeZone !== before.timeZone) problems.push(...timeZoneProblems(policy));
  if (problems.length > 0) throw new ApiError('invalid', problems);
  policy.currencyDigits = digitsAfter(before, policy);
  await tx.upsert(PolicyEntity, { id: 1, policy }, ['id']);
  await audit(tx, 'lending.policy_changed', actor, undefined, { policy });
}

/** Keeps the rest of the policy. */
export async function setZoneAndCurrency(
  tx: EntityManager,
  timeZone: string,
  currency: string,
  actor: Actor,
): Promise<void> {
  await store(
    tx,
    Object.assign(await policyIn(tx), { timeZone, currency, currencyDigits: null }),
    actor,
  );
}

@Injectable()
export class PolicyService {
  private readonly stored: LiveCache<Pick<Moment, 'policy' | 'calendar'>>;

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {
    this.stored = new LiveCache(database.changes, 'lending_policy', 1, async () => {
      const policy = await policyIn(database.manager);
      return { policy, calendar: new Calendar(policy) };
    });
  }

  async read(): Promise<LendingPolicy> {
    return (await this.stored.get()).policy;
  }

  async moment(): Promise<Moment> {
    const { policy, calendar } = await this.stored.get();
    const now = new Date(this.clock.now());
    return { policy, calendar, now, today: calendar.dayOf(now) };
  }

  replace(policy: LendingPolicy, actor: Actor): Promise<LendingPolicy> {
    return this.database.transaction(async (tx) => {
      await store(tx, policy, actor);
      await markStepDone(tx, 'calendar');
      return policy;
    });
  }
}
