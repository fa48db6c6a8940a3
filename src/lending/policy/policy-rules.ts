import { aboutField, msg, type Problem } from '../../core/errors/api-error.js';
import { dayPhrase } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';
import { Calendar } from './calendar.js';
import { addDays, daysBetween, WEEKDAYS } from './days.js';
import type { LendingPolicy, LendingRule } from './policy.dto.js';

const LONGEST_CLOSURE_DAYS = 366;

/** Categories and types match whatever their letter case or accents. */
export const isSameLabel = (a: string | null, b: string | null): boolean =>
  a === b || (a !== null && b !== null && foldText(a) === foldText(b));

const findRule = (rules: LendingRule[], category: string | null, type: string | null) =>
  rules.find((rule) => isSameLabel(rule.category, category) && isSameLabel(rule.type, type));

/** The first found of: the category with the type, the category alone, the type alone, neither. */
export function ruleFor(
  rules: LendingRule[],
  category: string | null,
  type: string | null,
): LendingRule {
  const rule =
    (category !== null && (findRule(rules, category, type) ?? findRule(rules, category, null))) ||
    (findRule(rules, null, type) ?? findRule(rules, null, null));
  if (!rule) throw new Error('The policy has no general rule');
  return rule;
}

function closureProblems(policy: LendingPolicy): Problem[] {
  const calendar = new Calendar(policy);
  // Several closures, with the closed weekdays between them, can make one.
  const opensWithinAYear = (from: string): boolean => {
    for (let days = 0; days <= LONGEST_CLOSURE_DAYS; days++)
      if (calendar.isOpen(addDays(from, days))) return true;
    return false;
  };
  return policy.closedDates.flatMap(({ from, to }, at) => {
    const field = `closedDates.${at}.to`;
    if (daysBetween(from, to) < 0)
      return aboutField(
        field,
        msg`must not be before from`.orPlainly(msg`must not be before the first day`),
      );
    if (opensWithinAYear(from)) return [];
    return aboutField(
      field,
      msg`must leave an open day within ${LONGEST_CLOSURE_DAYS} days of ${dayPhrase(from)}`,
    );
  });
}

// Node.js takes some other abbreviations too, but not as most people mean them: its BST is Dhaka.
const PLAIN_ABBREVIATIONS = /^(UTC|UCT|GMT|[CEMW]ET|[EHJM]ST|[CE]AT|PRC|RO[CK])$/i;

export function timeZoneProblems({ timeZone }: LendingPolicy): Problem[] {
  if (!/^[a-z]{3}$/i.test(timeZone) || PLAIN_ABBREVIATIONS.test(timeZone)) return [];
  return [
    aboutField(
      'timeZone',
      msg`must be written Area/City, such as Europe/London, since ${timeZone} can mean several zones`,
    ),
  ];
}

/** What is wrong with a policy whose fields are each well-formed. */
export function policyProblems(policy: LendingPolicy): Problem[] {
  const { rules, closedWeekdays } = policy;
  const problems =
    closedWeekdays.length < WEEKDAYS.length
      ? closureProblems(policy)
      : [aboutField('closedWeekdays', msg`must leave one day of the week open`)];
  if (!findRule(rules, null, null))
    problems.push(aboutField('rules', msg`must hold one with neither category nor type`));
  for (const [at, rule] of rules.entries()) {
    if (findRule(rules, rule.category, rule.type) !== rule)
      problems.push(aboutField(`rules.${at}`, msg`has the category and type of an earlier rule`));
  }
  return problems;
}
