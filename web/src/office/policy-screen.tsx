import { useRef, useState } from 'preact/hooks';
import { WEEKDAYS } from '../../../src/lending/policy/days';
import { currencies, ownTimeZone, timeZones } from '../admin/regions';
import { api, bodyOf, type Schemas } from '../api/client';
import { can, loadSession } from '../api/session';
import { Check, Field, type Option, Select } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { fromDecimal, toDecimal, weekday } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';
import { ClosureOffers } from './closure-offers';
import { useEntries } from './entries';

type Policy = Schemas['LendingPolicy'];
type Rule = Schemas['LendingRule'];

const DAYS = {
  pickupDays: t('Days to collect a hold'),
  reminderDays: t('Remind this many days ahead'),
  historyDays: t('Days until history is forgotten'),
};
const COUNTS = {
  loanDays: t('Loan days'),
  maxLoans: t('Most loans'),
  maxRenewals: t('Most renewals'),
  maxHolds: t('Most holds'),
  graceDays: t('Days of grace'),
};

const namesOf = <T extends object>(labels: T) => Object.keys(labels) as (keyof T & string)[];
const numbersIn = (text: TextOf, labels: object, prefix = '') =>
  Object.fromEntries(Object.keys(labels).map((name) => [name, Number(text(prefix + name))]));

const Count = (props: { label: string; name: string; stored?: number | null }) => (
  <Field
    label={props.label}
    name={props.name}
    type="number"
    min="0"
    required
    defaultValue={String(props.stored ?? 0)}
  />
);
/** Until it is typed in, it shows what the stored amount means with these `digits`. */
function Amount(props: {
  label: string;
  name: string;
  digits: number;
  stored?: number | null;
  hint?: string;
}) {
  const [isTyped, setTyped] = useState(false);
  const shownDigits = useRef(props.digits);
  if (!isTyped) shownDigits.current = props.digits;
  return (
    <Field
      key={shownDigits.current}
      label={props.label}
      name={props.name}
      hint={props.hint}
      type="number"
      step="any"
      defaultValue={toDecimal(props.stored, shownDigits.current)}
      onInput={() => setTyped(true)}
    />
  );
}

const OptionalCount = (props: { label: string; name: string; stored?: number | null }) => (
  <Field
    label={props.label}
    hint={t('Blank for no limit.')}
    name={props.name}
    type="number"
    min="0"
    defaultValue={String(props.stored ?? '')}
  />
);
const optionalIn = (text: TextOf, name: string): number | null =>
  text(name) ? Number(text(name)) : null;

/** A stored value that the list lacks is offered too, so that saving keeps it. */
const including = (options: Option[], stored: string): Option[] =>
  options.some(([value]) => value === stored) ? options : [[stored, stored], ...options];

const ruleFields = (digits: number) => (rule: Rule, prefix: string) => (
  <>
    <Field
      label={t("Readers' category")}
      hint={t('Blank for any.')}
      name={`${prefix}category`}
      defaultValue={rule.category ?? ''}
    />
    <Field
      label={t("Copies' type")}
      hint={t('Blank for any.')}
      name={`${prefix}type`}
      defaultValue={rule.type ?? ''}
    />
    {namesOf(COUNTS).map((name) => (
      <Count key={name} label={COUNTS[name]} name={prefix + name} stored={rule[name]} />
    ))}
    <Amount
      label={t('Fine for a day')}
      name={`${prefix}finePerDay`}
      digits={digits}
      stored={rule.finePerDay}
    />
    <Amount
      label={t('Highest fine')}
      hint={t('Blank for no limit.')}
      name={`${prefix}maxFine`}
      digits={digits}
      stored={rule.maxFine}
    />
    <OptionalCount
      label={t('Renew only in the last days')}
      name={`${prefix}renewWithinDays`}
      stored={rule.renewWithinDays}
    />
    <Field
      label={t('All due by')}
      hint={t('Such as the last day of school.')}
      name={`${prefix}dueBy`}
      type="date"
      defaultValue={rule.dueBy ?? ''}
    />
  </>
);

const ruleIn = (text: TextOf, prefix: string, digits: number): Rule => ({
  category: text(`${prefix}category`),
  type: text(`${prefix}type`),
  ...numbersIn(text, COUNTS, prefix),
  finePerDay: fromDecimal(text(`${prefix}finePerDay`), digits),
  maxFine: fromDecimal(text(`${prefix}maxFine`), digits),
  renewWithinDays: optionalIn(text, `${prefix}renewWithinDays`),
  dueBy: text(`${prefix}dueBy`),
});

function PolicyForm({ policy }: { policy: Policy }) {
  const [saved, setSaved] = useState<Policy>();
  const storedDigits = policy.currencyDigits ?? 2;
  const [digits, setDigits] = useState(storedDigits);
  const proposeDigits = (currency: string): void => {
    const usual = new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions();
    setDigits(currency === policy.currency ? storedDigits : (usual.maximumFractionDigits ?? 2));
  };
  const closures = useEntries('closedDates', policy.closedDates ?? [], { from: '', to: '' });
  const rules = useEntries('rules', policy.rules ?? [], policy.rules?.[0] ?? {});
  const save = async (text: TextOf): Promise<void> => {
    setSaved(undefined);
    const body: Policy = {
      timeZone: text('timeZone'),
      currency: text('currency'),
      currencyDigits: digits,
      closedWeekdays: WEEKDAYS.filter((name) => text(name)),
      closedDates: closures.prefixes.map((prefix) => ({
        name: text(`${prefix}name`),
        from: text(`${prefix}from`),
        to: text(`${prefix}to`),
      })),
      ...numbersIn(text, DAYS),
      holdDays: optionalIn(text, 'holdDays'),
      blockOnOverdue: text('blockOnOverdue') !== '',
      maxOwed: fromDecimal(text('maxOwed'), digits),
      rules: rules.prefixes.map((prefix) => ruleIn(text, prefix, digits)),
    };
    await api.PUT('/api/v1/lending/policy', { body });
    await loadSession();
    setSaved(body);
  };
  return (
    <Form submit={t('Save the policy')} onSubmit={save}>
      <section class="card">
        <h2>{t('Calendar')}</h2>
        <div class="fields">
          <Select
            label={t('Time zone')}
            hint={t('This computer is in {0}.', ownTimeZone)}
            name="timeZone"
            options={including(timeZones(), policy.timeZone ?? 'UTC')}
            chosen={policy.timeZone ?? 'UTC'}
          />
        </div>
        <fieldset class="row weekdays" name="closedWeekdays">
          <legend>{t('Closed every')}</legend>
          {WEEKDAYS.map((name, at) => (
            <Check
              key={name}
              label={weekday(at)}
              name={name}
              defaultChecked={policy.closedWeekdays?.includes(name)}
            />
          ))}
        </fieldset>
        {closures.show(t('Closure'), t('Add a closure'), ({ name, from, to }, prefix) => (
          <>
            <Field
              label={t('Name')}
              hint={t('Such as Winter holidays.')}
              name={`${prefix}name`}
              maxLength={200}
              defaultValue={name ?? ''}
            />
            <Field
              label={t('First closed day')}
              name={`${prefix}from`}
              type="date"
              defaultValue={from}
              required
            />
            <Field
              label={t('Last closed day')}
              name={`${prefix}to`}
              type="date"
              defaultValue={to}
              required
            />
          </>
        ))}
      </section>
      <section class="card">
        <h2>{t('For everybody')}</h2>
        <div class="fields">
          {namesOf(DAYS).map((name) => (
            <Count key={name} label={DAYS[name]} name={name} stored={policy[name]} />
          ))}
          <OptionalCount
            label={t('Days until a waiting hold lapses')}
            name="holdDays"
            stored={policy.holdDays}
          />
          <Select
            label={t('Currency')}
            name="currency"
            options={including(currencies(), policy.currency ?? 'USD')}
            chosen={policy.currency ?? 'USD'}
            onChange={(event) => proposeDigits(event.currentTarget.value)}
          />
          <Select
            label={t('Decimal places')}
            hint={t('A change moves the point in all prices and debts.')}
            name="currencyDigits"
            options={['0', '1', '2', '3', '4'].map((choice) => [choice, choice])}
            value={digits}
            onInput={(event) => setDigits(Number(event.currentTarget.value))}
          />
          <Amount
            label={t('Most that may be owed')}
            hint={t('Blank for no limit.')}
            name="maxOwed"
            digits={digits}
            stored={policy.maxOwed}
          />
        </div>
        <Check
          label={t('No new loans while one is overdue')}
          name="blockOnOverdue"
          defaultChecked={policy.blockOnOverdue ?? false}
        />
      </section>
      <fieldset class="card" name="rules">
        <legend class="unseen">{t('Loan rules')}</legend>
        <h2>{t('Loan rules')}</h2>
        <p class="muted">
          {t('The closest rule applies. One must have neither a category nor a type.')}
        </p>
        {rules.show(t('Rule'), t('Add a rule'), ruleFields(digits))}
      </fieldset>
      {saved && (
        <Notice tone="good" news={saved}>
          {t('Saved. Loans already made keep their due dates and fines.')}
        </Notice>
      )}
      {can('lending:desk') && <ClosureOffers policy={saved ?? policy} />}
    </Form>
  );
}

export default function PolicyScreen() {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/lending/policy')), []);
  return (
    <Page title={t('Policy')}>
      <Loaded load={load}>{(policy) => <PolicyForm policy={policy} />}</Loaded>
    </Page>
  );
}
