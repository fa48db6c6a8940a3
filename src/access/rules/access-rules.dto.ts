import { aboutField, ApiError, fail, type Problem } from '../../core/errors/api-error.js';
import type { Features } from '../../core/features/features.js';
import { ChoiceField, Satisfies, TextField } from '../../core/http/validation/fields.js';
import { check } from '../../core/http/validation/validate.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { isJsonObject } from '../../core/text/json.js';
import { type Access, POLICIES } from '../decorators.js';
import { complaintAbout, type Permission, PermissionsField } from '../permissions.js';
import type { Route } from '../route-table.js';
import { hasSameScope, isProtectedWrite, matches } from './match-rules.js';

export const MAX_RULES = 200;
const PATTERN = /^(\/(\*\*?|:?[\w.-]+|\{\w+\})){1,12}\/?$/;

export class AccessRule {
  @ChoiceField(['GET', 'POST', 'PUT', 'PATCH', 'DELETE', '*'], { example: 'GET' })
  method!: string;

  @TextField({
    max: 200,
    example: '/api/v1/books/**',
    rules: [
      Satisfies(
        (text) => PATTERN.test(text),
        msg`must be a path of at most 12 segments, each a name, {id}, * or **`,
      ),
    ],
  })
  pattern!: string;

  @ChoiceField(POLICIES, { example: 'permitAll' })
  policy!: Access['policy'];

  @PermissionsField({ optional: true, example: [], description: 'For anyOf and allOf' })
  permissions?: Permission[] | null;
}

function faultOf(
  rule: AccessRule,
  earlier: AccessRule[],
  routes: Route[],
  features: Features,
): [keyof AccessRule, Phrase] | undefined {
  const listsPermissions = rule.policy === 'anyOf' || rule.policy === 'allOf';
  if (listsPermissions !== Boolean(rule.permissions?.length)) {
    return ['permissions', msg`must be given with anyOf and allOf, and only with those`];
  }
  const complaint = complaintAbout(rule.permissions ?? [], features);
  if (complaint) return ['permissions', complaint];
  if (earlier.some((other) => hasSameScope(other, rule)))
    return ['pattern', msg`has another rule for the same method`];
  const matched = routes.filter((route) => matches(rule, route));
  if (matched.length === 0) return ['pattern', msg`matches no route; write * for a path parameter`];
  const governed = matched.filter((route) => !route.beyondRules);
  if (governed.length === 0)
    return ['pattern', msg`matches only routes that stay open, so that nobody is locked out`];
  if (rule.policy === 'permitAll' && governed.every(isProtectedWrite))
    return ['policy', msg`cannot let anonymous callers write`];
  return undefined;
}

/** Refuses the whole list if any rule is malformed or could have no effect. */
export function toRules(body: unknown, routes: Route[], features: Features): AccessRule[] {
  if (!Array.isArray(body) || body.length > MAX_RULES || !body.every(isJsonObject)) {
    throw fail.invalid`The body must be a JSON array of at most ${MAX_RULES} rules`;
  }
  const rules: AccessRule[] = [];
  const problems = body.flatMap((entry, index): Problem[] => {
    const { value: rule, problems: malformed } = check(AccessRule, entry);
    const fault = malformed.length === 0 && faultOf(rule, rules, routes, features);
    if (malformed.length === 0) rules.push(rule);
    return (fault ? [aboutField(...fault)] : malformed).map(({ field = '', message }) => ({
      field: `[${index}].${field}`,
      message: msg`Rule ${index + 1}: ${message}`,
    }));
  });
  if (problems.length > 0) throw new ApiError('invalid', problems);
  return rules;
}
