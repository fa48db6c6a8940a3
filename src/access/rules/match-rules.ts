import type { Access } from '../decorators.js';
import { type Route, segmentsOf } from '../route-table.js';

export interface Rule extends Access {
  method: string;
  pattern: string;
}

const STRICTEST_FIRST: Access['policy'][] = [
  'denyAll',
  'allOf',
  'anyOf',
  'authenticated',
  'permitAll',
];

const isParameter = (segment: string): boolean => /^[{:]/.test(segment);

/** The pattern's segments, in one spelling: parameters lose their names, and `**` does not repeat. */
export function partsOf(pattern: string): string[] {
  return segmentsOf(pattern)
    .map((part) => (isParameter(part) ? ':' : part))
    .filter((part, at, parts) => part !== '**' || parts[at - 1] !== '**');
}

type Scope = Pick<Rule, 'method' | 'pattern'>;

export const hasSameScope = (a: Scope, b: Scope): boolean =>
  a.method === b.method && partsOf(a.pattern).join() === partsOf(b.pattern).join();

function matchesPath([part, ...parts]: string[], path: string[]): boolean {
  const [segment, ...rest] = path;
  if (part === '**')
    return (
      matchesPath(parts, path) || (segment !== undefined && matchesPath([part, ...parts], rest))
    );
  if (part === undefined || segment === undefined) return part === segment;
  return (
    (part === '*' || part === (isParameter(segment) ? ':' : segment)) && matchesPath(parts, rest)
  );
}

/** A handler with two paths is one route, so that a rule on either covers both. */
export function matches({ method, pattern }: Scope, route: Route): boolean {
  return (
    (method === '*' || method === route.method || route.method === 'ALL') &&
    route.paths.some((path) => matchesPath(partsOf(pattern), path))
  );
}

/** Compared from the left; the lower wins. */
function rank({ method, pattern, policy }: Rule): number[] {
  const parts = partsOf(pattern);
  const count = (wanted: string): number => parts.filter((part) => part === wanted).length;
  const fixed = parts.length - count('*') - count('**');
  return [
    -fixed,
    count('**'),
    -count('*'),
    Number(method === '*'),
    STRICTEST_FIRST.indexOf(policy),
  ];
}

function compare(a: Rule, b: Rule): number {
  const theirs = rank(b);
  const differences = rank(a).map((mine, at) => mine - (theirs[at] ?? 0));
  return differences.find(Boolean) ?? (a.pattern < b.pattern ? -1 : 1);
}

export function mostSpecific(rules: Rule[], route: Route): Rule | undefined {
  return rules.filter((rule) => matches(rule, route)).sort(compare)[0];
}

function ruleOn(route: Route, rules: Rule[]): Rule | undefined {
  if (!route.ruledAs) return mostSpecific(rules, route);
  const older = {
    ...route,
    method: route.ruledAs.method,
    paths: route.ruledAs.paths.map(segmentsOf),
  };
  const ownWords = route.paths
    .flat()
    .filter((segment) => !isParameter(segment) && !older.paths.flat().includes(segment));
  const naming = rules.filter(({ pattern }) =>
    partsOf(pattern).some((part) => ownWords.includes(part)),
  );
  return mostSpecific(naming, route) ?? mostSpecific(rules, older);
}

export const isProtectedWrite = ({ method, access }: Route): boolean =>
  method !== 'GET' && access?.policy !== 'permitAll';

/** Everything that a caller must meet on this route under these rules. */
export function demandsOn(route: Route, rules: Rule[]): Access[] {
  if (!route.access) return [{ policy: 'denyAll' }];
  const rule = route.beyondRules ? undefined : ruleOn(route, rules);
  if (!rule || (rule.policy === 'permitAll' && isProtectedWrite(route))) return [route.access];
  // A rule for one method must not loosen the others of an @All() route.
  return route.administrative || route.method === 'ALL' ? [route.access, rule] : [rule];
}
