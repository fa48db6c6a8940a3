import type { Schemas } from '../api/client';
import { STATES } from '../lending/copy-states';
import { day, money } from '../ui/format';
import { count, t } from '../ui/language';
import { Notice } from '../ui/states';
import { type Column, Table } from '../ui/table';
import type { Question } from './choices';
import type { ImportField, Report } from './upload';

/** Of a preview's columns that no file feeds. */
const OTHER_LABELS: Record<string, string | undefined> = {
  line: t('Line'),
  title: t('Title'),
  copies: t('Copies'),
  readerName: t('Name'),
};

const DAYS = ['expiresOn', 'loanedOn', 'dueDate'];

const isPlain = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

const labelOf = (name: string, fields: ImportField[]): string =>
  fields.find((field) => field.name === name)?.label ?? OTHER_LABELS[name] ?? name;

function shown(name: string, value: unknown): string | number {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (!isPlain(value)) return '';
  if (name === 'state' && Object.hasOwn(STATES, value)) return STATES[value as keyof typeof STATES];
  if (name === 'price') return money(Number(value));
  return DAYS.includes(name) ? day(String(value)) : value;
}

function Changes({
  changes,
  fields,
}: {
  changes: Schemas['ChangedReader'][];
  fields: ImportField[];
}) {
  const rows = changes.flatMap((reader) =>
    reader.fields.map((change) => ({ ...reader, ...change })),
  );
  return (
    <details open={rows.length <= 30}>
      <summary>{t('Changes to known readers')}</summary>
      <Table
        label={t('Changes to known readers')}
        rows={rows}
        columns={[
          [t('Reader'), ({ name, card }) => `${name} (${card})`],
          [t('What'), ({ field }) => labelOf(field, fields)],
          [t('Old'), (row) => shown(row.field, row.old)],
          [t('New'), (row) => shown(row.field, row.new)],
        ]}
      />
    </details>
  );
}

function Preview({ rows, fields }: { rows: Record<string, unknown>[]; fields: ImportField[] }) {
  const names = [
    ...new Set(
      rows.flatMap((row) =>
        Object.keys(row).filter((name) => name !== 'image' && isPlain(row[name])),
      ),
    ),
  ];
  const columns = names.map((name): Column<(typeof rows)[0]> => [
    labelOf(name, fields),
    (row) => shown(name, row[name]),
  ]);
  return (
    <>
      <h3>{t('The first rows, as they would be saved')}</h3>
      <div class="wide" tabIndex={0} role="group" aria-label={t('Preview')}>
        <Table label={t('First rows')} rows={rows} columns={columns} />
      </div>
    </>
  );
}

interface ImportReportProps {
  report: Report;
  fields: ImportField[];
  /** These are shown elsewhere. */
  asked?: Question[];
}

export function ImportReport({ report, fields, asked = [] }: ImportReportProps) {
  const {
    dryRun,
    rows,
    created,
    duplicates,
    rejected,
    copies,
    updated,
    dropped,
    preview = [],
    changes = [],
    left,
    leavers = [],
    outstanding = [],
  } = report;
  if (asked[0]?.reason === 'columnMissing') return null;
  const problems = report.problems.filter(({ question }) => !question || !asked.includes(question));
  const counts = [
    t('{0} new', created),
    copies !== undefined && t('with {0}', count(copies, '{0} copy', '{0} copies')),
    t('{0} known already', duplicates),
    updated && t('{0} of them updated', updated),
    t('{0} rejected', rejected),
    left !== undefined && t('{0} leaving', left),
  ];
  return (
    <>
      <Notice tone={rejected > 0 || left ? 'warn' : dryRun ? 'info' : 'good'}>
        <strong>{dryRun ? t('Nothing is saved yet') : t('Imported')}</strong>
        {count(rows, '{0} row', '{0} rows')}: {counts.filter(Boolean).join(', ')}.
      </Notice>
      {preview.length > 0 && <Preview rows={preview} fields={fields} />}
      {changes.length > 0 && <Changes changes={changes} fields={fields} />}
      {leavers.length > 0 && (
        <details open>
          <summary>{t('Not in the file, and so leaving')}</summary>
          <Table
            label={t('Not in the file, and so leaving')}
            rows={leavers}
            columns={[
              [
                t('Name'),
                ({ name, readerId }) => (
                  <>
                    {name}{' '}
                    {outstanding.some((one) => one.readerId === readerId) && (
                      <span class="badge warn">{t('Has books or a balance')}</span>
                    )}
                  </>
                ),
              ],
              [t('Card'), ({ card }) => card],
              [t('Class'), ({ group }) => group],
            ]}
          />
        </details>
      )}
      {problems.length > 0 && (
        <details open={problems.length <= 10}>
          <summary>{count(problems.length, '{0} problem', '{0} problems')}</summary>
          <Table
            label={t('Problems')}
            rows={problems}
            columns={[
              [t('Line'), (problem) => problem.line],
              [
                t('Row'),
                ({ level }) =>
                  level === 'error' ? (
                    <span class="badge bad">{t('Rejected')}</span>
                  ) : (
                    <span class="badge warn">{t('Warning')}</span>
                  ),
              ],
              [t('Why'), (problem) => problem.question?.text ?? problem.message],
            ]}
          />
        </details>
      )}
      {dropped.length > 0 && (
        <details>
          <summary>{t('Rows that are known already')}</summary>
          <Table
            label={t('Known rows')}
            rows={dropped}
            columns={[
              [t('Line'), (row) => row.line],
              [t('Row'), (row) => row.label],
              [
                t('Matches'),
                ({ matched }) =>
                  matched.label + (matched.line ? t(' (line {0})', matched.line) : ''),
              ],
            ]}
          />
        </details>
      )}
    </>
  );
}
