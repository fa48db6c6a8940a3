import { api, bodyOf, type Schemas } from '../api/client';
import { libraryName } from '../api/library';
import { DownloadButton, saveList } from '../ui/download-list';
import { day, money } from '../ui/format';
import { locale, t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import type { Column } from '../ui/table';

type Figure = [label: string, value: string];

const number = (value: number): string => value.toLocaleString(locale);

const Figures = ({ title, rows }: { title: string; rows: Figure[] }) => (
  <section class="card">
    <h2>{title}</h2>
    <dl class="figures">
      {rows.map(([label, value], at) => (
        <div key={at}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  </section>
);

// So that it stays on one page.
const MOST_LISTED = 10;

function sectionsOf(
  { lending, money: fees, now }: Schemas['Figures'],
  { mostBorrowed, byGroup }: Schemas['Statistics'],
): [string, Figure[]][] {
  const sections: [string, Figure[]][] = [
    [
      t('Lending'),
      [
        [t('Loans'), number(lending.loans)],
        [t('Different books lent'), number(lending.booksLent)],
        [t('Renewals'), number(lending.renewals)],
        [t('Holds placed'), number(lending.holdsPlaced)],
        [t('Loans that were lost'), number(lending.lost)],
        [t('Copies added, imports aside'), number(lending.copiesAdded)],
      ],
    ],
    [
      t('Money'),
      [
        [t('Charged'), money(fees.charged)],
        [t('Paid'), money(fees.paid)],
        [t('Waived'), money(fees.waived)],
        [t('Refunded'), money(fees.refunded)],
        [t('Owed today'), money(now.owed)],
      ],
    ],
    [
      t('Stock today'),
      [
        [t('Books'), number(now.books)],
        [t('Copies'), number(now.copies)],
        [t('Their prices'), money(now.value)],
        [t('Missing or lost'), number(now.missingOrLost)],
        [t('Prices of the missing and lost'), money(now.valueMissingOrLost)],
        [t('Withdrawn'), number(now.withdrawn)],
      ],
    ],
    [
      t('Readers today'),
      [
        [t('Readers'), number(now.readers)],
        [t('On loan'), number(now.onLoan)],
        [t('Overdue'), number(now.overdue)],
      ],
    ],
    [
      t('Most borrowed'),
      mostBorrowed.slice(0, MOST_LISTED).map(({ title, loans }) => [title, number(loans)]),
    ],
    [
      t('Busiest classes'),
      byGroup
        .slice(0, MOST_LISTED)
        .map(({ group, loans }) => [group ?? t('No class'), number(loans)]),
    ],
  ];
  return sections.filter(([, rows]) => rows.length > 0);
}

export function YearInFigures({ from, to }: { from: string; to: string }) {
  const params = { query: { from, to } };
  const load = useLoad(
    () =>
      Promise.all([
        bodyOf(api.GET('/api/v1/lending/figures', { params })),
        bodyOf(api.GET('/api/v1/lending/statistics', { params })),
      ]),
    [from, to],
  );
  return (
    <Loaded load={load}>
      {([figures, statistics]) => {
        const sections = sectionsOf(figures, statistics);
        const rows = sections.flatMap(([title, own]) => own.map((row) => [title, ...row]));
        const columns = [t('Part'), t('What'), t('Number')].map((heading, at): Column<string[]> => [
          heading,
          (row) => row[at],
        ]);
        return (
          <>
            <div class="heading">
              <p>
                <strong>{libraryName()}</strong>{' '}
                {t('from {0} to {1}', day(figures.from), day(figures.to))}
              </p>
              <DownloadButton save={() => saveList('figures', columns, rows)} />
            </div>
            <div class="columns year">
              {sections.map(([title, own]) => (
                <Figures key={title} title={title} rows={own} />
              ))}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
