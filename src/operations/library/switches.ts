// The library's two switches are access rules and nothing else, so that the two cannot disagree.
import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import type { Access } from '../../access/decorators.js';
import type { Route } from '../../access/route-table.js';
import { MAX_RULES } from '../../access/rules/access-rules.dto.js';
import { readRules, writeRules } from '../../access/rules/access-rules.service.js';
import { demandsOn, matches, type Rule } from '../../access/rules/match-rules.js';
import type { Actor } from '../../core/audit/audit.js';
import { lock } from '../../core/database/locks.js';
import { fail } from '../../core/errors/api-error.js';

interface Switch {
  method: string;
  /** What it opens to anyone. The first says whether it is on. */
  opens: [string, ...string[]];
  /** What it also closes, since a wider rule may have opened that too. */
  alsoCloses: string[];
  closed: Access;
}

const SWITCHES = {
  publicCatalogue: {
    method: 'GET',
    opens: ['books/findAll', 'books/findById/{id}', 'copies', 'copies/{id}', 'availability'],
    alsoCloses: [
      'books/export',
      'books/isbn/{isbn}',
      'books/{id}/cover',
      'catalogue',
      'catalogue/shelves',
      'catalogue/{id}',
    ],
    closed: { policy: 'allOf', permissions: ['books:read'] },
  },
  registration: {
    method: 'POST',
    opens: ['auth/register'],
    alsoCloses: [],
    closed: { policy: 'denyAll' },
  },
} satisfies Record<string, Switch>;

export type SwitchName = keyof typeof SWITCHES;

function routesOf(method: string, paths: string[], routes: Route[]) {
  return paths.flatMap((path) => {
    const scope = { method, pattern: `/api/v1/${path}` };
    return routes.filter((route) => matches(scope, route)).map((route) => ({ scope, route }));
  });
}

const isOpen = (route: Route, rules: Rule[]): boolean =>
  demandsOn(route, rules).every(({ policy }) => policy === 'permitAll');

export function isOn(name: SwitchName, rules: Rule[], routes: Route[]): boolean {
  const { method, opens } = SWITCHES[name];
  return routesOf(method, [opens[0]], routes).every(({ route }) => isOpen(route, rules));
}

/** A rule in the way is dropped if it concerns the switch alone. Otherwise it stays, under a more specific one. */
function turn(name: SwitchName, on: boolean, before: Rule[], routes: Route[]): Rule[] {
  const { method, opens, alsoCloses, closed }: Switch = SWITCHES[name];
  const targets = routesOf(method, on ? opens : [...opens, ...alsoCloses], routes);
  const isInTheWay = (rule: Rule): boolean => {
    // No rule opens an administrative route.
    const matched = routes.filter(
      (route) => matches(rule, route) && !(route.administrative && rule.policy === 'permitAll'),
    );
    return (
      (rule.policy === 'permitAll') !== on &&
      matched.length > 0 &&
      matched.every((route) => targets.some((target) => target.route === route))
    );
  };
  const rules = before.filter((rule) => !isInTheWay(rule));
  for (const { scope, route } of targets)
    if (isOpen(route, rules) !== on)
      rules.push({ ...scope, ...(on ? { policy: 'permitAll' } : closed) });
  return rules;
}

/** Off closes whatever of the switch's is open. On changes no rule if it is on already, since that could only open more. */
export async function setSwitches(
  tx: EntityManager,
  routes: Route[],
  wanted: Partial<Record<SwitchName, boolean | null>>,
  actor: Actor,
): Promise<void> {
  await lock(tx, 'accessRules');
  const before: Rule[] = await readRules(tx);
  let rules = before;
  for (const name of ['publicCatalogue', 'registration'] as const) {
    const on = wanted[name];
    if (on === false || (on && !isOn(name, rules, routes))) rules = turn(name, on, rules, routes);
  }
  if (isDeepStrictEqual(rules, before)) return;
  if (rules.length > MAX_RULES)
    throw fail.conflict`This needs more than the ${MAX_RULES} access rules that there can be; remove some first`;
  await writeRules(tx, rules, actor);
}
