import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { LiveCache } from '../../core/database/live-cache.js';
import { lock } from '../../core/database/locks.js';
import { ApiError } from '../../core/errors/api-error.js';
import { Features } from '../../core/features/features.js';
import type { Access } from '../decorators.js';
import { meet, meetAsKey } from '../demands.js';
import type { Principal } from '../principal.js';
import { patternOf, type Route, RouteTable } from '../route-table.js';
import { AccessRuleEntity } from './access-rule.entity.js';
import { type AccessRule, toRules } from './access-rules.dto.js';
import { demandsOn, type Rule } from './match-rules.js';

export async function readRules(manager: EntityManager): Promise<AccessRule[]> {
  const rows = await manager.find(AccessRuleEntity, { order: { position: 'ASC' } });
  return rows.map(({ method, pattern, policy, permissions }) => ({
    method,
    pattern,
    policy,
    ...(permissions?.length && { permissions }),
  }));
}

/** The lock `accessRules` must be held. */
export async function writeRules(tx: EntityManager, rules: Rule[], actor: Actor): Promise<void> {
  await tx.deleteAll(AccessRuleEntity);
  await tx.insert(
    AccessRuleEntity,
    rules.map(({ method, pattern, policy, permissions }, position) => ({
      position,
      method,
      pattern,
      policy,
      permissions: permissions && [...permissions],
    })),
  );
  await audit(tx, 'access_rules.replaced', actor, undefined, { rules });
}

@Injectable()
export class AccessRulesService {
  private readonly demands: LiveCache<Map<Route, Access[]>>;
  private reads?: Map<string, Route>;

  constructor(
    private readonly database: Database,
    private readonly routes: RouteTable,
    private readonly features: Features,
  ) {
    this.demands = new LiveCache(database.changes, 'access_rules', 1, async () => {
      const rules = await this.list();
      return new Map(routes.all().map((route) => [route, demandsOn(route, rules)]));
    });
  }

  async demandsOn(route: Route): Promise<Access[]> {
    // These need no rules, so /health/live answers without the database.
    const ruled = route.beyondRules ? undefined : (await this.demands.get()).get(route);
    return ruled ?? demandsOn(route, []);
  }

  /** For a reply that holds what another route gives, which a rule may have closed to this caller. */
  async mayRead(pattern: string, user?: Principal): Promise<boolean> {
    this.reads ??= new Map(
      this.routes
        .all()
        .flatMap((route) => (route.method === 'GET' ? [[patternOf(route), route]] : [])),
    );
    const route = this.reads.get(pattern);
    if (!route) return false;
    const demands = await this.demandsOn(route);
    try {
      for (const demand of demands) meet(demand, user);
      if (user?.apiKeyId) meetAsKey(route, demands, user);
      return true;
    } catch (error) {
      if (error instanceof ApiError) return false;
      throw error;
    }
  }

  list(): Promise<AccessRule[]> {
    return readRules(this.database.manager);
  }

  replace(body: unknown, actor: Actor): Promise<AccessRule[]> {
    const rules = toRules(body, this.routes.all(), this.features);
    return this.database.transaction(async (tx) => {
      await lock(tx, 'accessRules');
      await writeRules(tx, rules, actor);
      return readRules(tx);
    });
  }
}
