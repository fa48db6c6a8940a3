import { api, bodyOf, type Schemas } from '../api/client';
import { DownloadButton, saveList } from '../ui/download-list';
import { Field } from '../ui/field';
import { useFilters } from '../ui/filters';
import { day } from '../ui/format';
import { count, locale, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';

type Bar = [label: string, value: number];

/** A list, so that it reads as well as it looks. */
function Chart({ title, bars }: { title: string; bars: Bar[] }) {
  const most = Math.max(1, ...bars.map(([, value]) => value));
  return (
    <section class="card">
      <div class="heading">
        <h2>{title}</h2>
        {bars.length > 0 && (
          <DownloadButton
            save={() =>
              saveList<Bar>(
                'statistics',
                [
                  [title, ([label]) => label],
                  [t('Number'), ([, value]) => value],
                ],
                bars,
              )
            }
          />
        )}
      </div>
      {bars.length === 0 && <Empty>{t('There is nothing to count.')}</Empty>}
      <ul class="chart">
        {bars.map(([label, value], at) => (
          <li key={at}>
            <span>{label}</span>
            <svg aria-hidden="true">
              <rect width={`${(100 * value) / most}%`} height="100%" rx="3" />
            </svg>
            <strong>{value.toLocaleString(locale)}</strong>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** With the empty months between the first and the last. */
function monthsOf({ byMonth }: Schemas['Statistics']): Bar[] {
  const bars: Bar[] = [];
  const last = new Date(byMonth.at(-1)?.month ?? NaN);
  for (
    const at = new Date(byMonth[0]?.month ?? NaN);
    at <= last;
    at.setUTCMonth(at.getUTCMonth() + 1)
  ) {
    const loans = byMonth.find(({ month }) => at.toISOString().startsWith(month))?.loans ?? 0;
    bars.push([
      at.toLocaleDateString(locale, { timeZone: 'UTC', month: 'short', year: 'numeric' }),
      loans,
    ]);
  }
  return bars;
}

export default function StatisticsScreen() {
  const { asked: query, key, bind } = useFilters({ from: '', to: '' });
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/lending/statistics', { params: { query } })),
    [key],
  );
  return (
    <Page title={t('Statistics')}>
      <div class="fields no-print">
        <Field label={t('From')} type="date" {...bind('from')} />
        <Field label={t('To')} type="date" {...bind('to')} />
      </div>
      <Loaded load={load}>
        {(figures) => (
          <>
            <p role="status">
              <strong>{count(figures.loans, '{0} loan', '{0} loans')}</strong>{' '}
              {t('from {0} to {1}', day(figures.from), day(figures.to))}
            </p>
            <div class="columns">
              <div class="stack">
                <Chart title={t('Loans by month')} bars={monthsOf(figures)} />
                <Chart
                  title={t('Loans by class')}
                  bars={figures.byGroup.map(({ group, loans }) => [group ?? t('No class'), loans])}
                />
                <Chart
                  title={t('Longest queues now')}
                  bars={figures.longestQueues.map(({ title, holds }) => [title, holds])}
                />
              </div>
              <Chart
                title={t('Most borrowed')}
                bars={figures.mostBorrowed.map(({ title, loans }) => [title, loans])}
              />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
