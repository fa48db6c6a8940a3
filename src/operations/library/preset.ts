import type { EntityManager } from 'typeorm';
import type { Access } from '../../access/decorators.js';
import { ROLE_ADMIN, ROLE_USER, RoleEntity } from '../../access/roles/role.entity.js';
import { patternOf, type Route } from '../../access/route-table.js';
import { AccessRuleEntity } from '../../access/rules/access-rule.entity.js';
import { readRules } from '../../access/rules/access-rules.service.js';
import {
  demandsOn,
  hasSameScope,
  mostSpecific,
  type Rule,
} from '../../access/rules/match-rules.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { lock } from '../../core/database/locks.js';

const CATALOGUE_WRITES = [
  'books:create',
  'books:write:own',
  'books:write:any',
  'books:import',
  'books:import:bulk',
];
const STAFF_PERMISSIONS = [...CATALOGUE_WRITES, 'users:read:any'];
const USER_LISTS = ['/api/v1/users/findAll', '/api/v1/users/findById/{id}'];

export interface PresetReport {
  changes: string[];
  notes: string[];
  /** The routes that an operator's own rule keeps open to readers. */
  leftOpen: string[];
}

/** What the route is to ask for, if the preset concerns it. */
function staffAccessTo(route: Route): Access | undefined {
  if (route.method === 'GET' && USER_LISTS.includes(patternOf(route)))
    return { policy: 'anyOf', permissions: ['users:read:any'] };
  const isWrite = route.access?.permissions?.some((name) => CATALOGUE_WRITES.includes(name));
  return isWrite ? route.access : undefined;
}

function admits({ policy, permissions }: Access, held: string[]): boolean {
  const needed = permissions ?? [];
  if (policy === 'anyOf') return needed.some((name) => held.includes(name));
  return policy !== 'denyAll' && needed.every((name) => held.includes(name));
}

/** Takes away and never replaces, so that readers keep what other features gave them. Returns the rest. */
async function narrowReaders(
  tx: EntityManager,
  actor: Actor,
  report: PresetReport,
): Promise<string[]> {
  const { permissions: before } = await tx.findOneOrFail(RoleEntity, {
    where: { name: ROLE_USER },
    lock: { mode: 'for_no_key_update' },
  });
  const taken = before.filter((name) => STAFF_PERMISSIONS.includes(name));
  const permissions = before.filter((name) => !taken.includes(name));
  if (taken.length > 0) {
    await tx.update(RoleEntity, ROLE_USER, { permissions });
    await audit(tx, 'role.saved', actor, ROLE_USER, { permissions, preset: 'library' });
    report.changes.push(`Took from ${ROLE_USER}: ${taken.join(', ')}`);
  }
  return permissions;
}

/** A rule replaces a route's own demand and any wider rule, so one is added only where readers get in. */
async function closeRoutes(
  tx: EntityManager,
  actor: Actor,
  routes: Route[],
  held: string[],
  report: PresetReport,
): Promise<void> {
  const rules: Rule[] = await readRules(tx);
  const count = rules.length;
  let position = (await tx.maximum(AccessRuleEntity, 'position')) ?? -1;
  for (const route of routes) {
    const access = staffAccessTo(route);
    if (!access || !demandsOn(route, rules).every((demand) => admits(demand, held))) continue;
    const { method } = route;
    const pattern = patternOf(route);
    const wider = mostSpecific(rules, route);
    if (wider && hasSameScope(wider, { method, pattern })) {
      report.leftOpen.push(`${method} ${wider.pattern}`);
      continue;
    }
    const permissions = [...(access.permissions ?? [])];
    const rule = { method, pattern, policy: access.policy, permissions };
    rules.push(rule);
    await tx.insert(AccessRuleEntity, { ...rule, position: ++position });
    report.changes.push(`Added the rule: ${method} ${pattern} needs ${permissions.join(' or ')}`);
  }
  if (rules.length > count)
    await audit(tx, 'access_rules.replaced', actor, undefined, { rules, preset: 'library' });
}

async function noteOtherStaff(tx: EntityManager, report: PresetReport): Promise<void> {
  for (const { name, permissions } of await tx.find(RoleEntity, { order: { name: 'ASC' } })) {
    const kept = permissions.filter((permission) => STAFF_PERMISSIONS.includes(permission));
    if (kept.length > 0 && name !== ROLE_ADMIN && name !== 'ROLE_LIBRARIAN')
      report.notes.push(`${name} counts as staff, and keeps: ${kept.join(', ')}`);
  }
}

/** Makes the catalogue staff-only to change, and other people's accounts staff-only to read. */
export async function applyPreset(
  tx: EntityManager,
  routes: Route[],
  actor: Actor,
): Promise<PresetReport> {
  const report: PresetReport = { changes: [], notes: [], leftOpen: [] };
  await lock(tx, 'accessRules');
  const held = await narrowReaders(tx, actor, report);
  await closeRoutes(tx, actor, routes, held, report);
  await noteOtherStaff(tx, report);
  return report;
}
