import { addDays } from '../../../src/lending/policy/days';
import type { Copy } from '../lending/calls';
import { CopyList, STATE_COLUMN } from '../stock/copy-list';
import { Button } from '../ui/button';
import { Check, Field, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { day, dayOf, money, today } from '../ui/format';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import type { Column } from '../ui/table';
import { YearInFigures } from './year-in-figures';

const REPORTS = {
  year: t('The year in figures'),
  unused: t('Not borrowed for years'),
  missing: t('Missing and lost'),
};

// As many as one request gives, so that a report seldom prints in parts.
const PAGE_SIZE = 1000;

const LAST_LENT: Column<Copy> = [
  t('Last lent'),
  ({ lastLentOn }) => (lastLentOn ? day(lastLentOn) : t('Never')),
];
const WHAT_IS_KNOWN: Column<Copy>[] = [
  STATE_COLUMN,
  [t('Last seen'), ({ lastSeenAt }) => lastSeenAt && day(dayOf(lastSeenAt))],
  [t('Price'), ({ price }) => price !== null && money(price)],
];

export default function ReportsScreen() {
  const { typed, asked, page, turn, bind, set } = useFilters({
    report: 'year',
    from: '',
    to: '',
    since: addDays(today(), -730),
    withNew: '',
  });
  const report = Object.hasOwn(REPORTS, typed.report)
    ? (typed.report as keyof typeof REPORTS)
    : 'year';
  const since = asked.since || today();
  const list = { label: REPORTS[report], page, size: PAGE_SIZE, onTurn: turn };
  return (
    <Page title={REPORTS[report]} actions={<Button onClick={() => print()}>{t('Print')}</Button>}>
      <div class="fields no-print">
        <Select label={t('Report')} options={Object.entries(REPORTS)} {...bind('report')} />
        {report === 'year' && (
          <Field
            label={t('From')}
            hint={t('Blank for a year back.')}
            type="date"
            {...bind('from')}
          />
        )}
        {report === 'year' && (
          <Field label={t('To')} hint={t('Blank for today.')} type="date" {...bind('to')} />
        )}
        {report === 'unused' && (
          <Field label={t('Not lent since')} type="date" {...bind('since')} />
        )}
        {report === 'unused' && (
          <Check
            label={t('Also copies that were added or imported since')}
            checked={Boolean(typed.withNew)}
            onChange={() => set({ withNew: typed.withNew ? '' : 'yes' })}
          />
        )}
      </div>
      {report === 'year' ? (
        <YearInFigures from={asked.from} to={asked.to} />
      ) : (
        <div class="card" key={report}>
          {report === 'unused' && (
            <p>{t('Copies on the shelf that have not been lent since {0}.', day(since))}</p>
          )}
          {report === 'unused' ? (
            <CopyList
              {...list}
              filter={{ notLentSince: since, addedBefore: asked.withNew ? undefined : since }}
              columns={[LAST_LENT]}
              empty={
                asked.withNew
                  ? t('There are none.')
                  : t('There are none, of the copies that were in the catalogue by then.')
              }
            />
          ) : (
            <CopyList
              {...list}
              filter={{ missingOrLost: true }}
              columns={WHAT_IS_KNOWN}
              empty={t('Nothing is missing or lost.')}
            />
          )}
        </div>
      )}
    </Page>
  );
}
