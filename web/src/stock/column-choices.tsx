import { t } from '../ui/language';
import { Table } from '../ui/table';
import { type ColumnChoice, IGNORE, isMarc } from './choices';
import type { ImportField, Report } from './upload';

interface ColumnChoicesProps {
  report: Report;
  fields: ImportField[];
  onChoose: (choice: ColumnChoice) => void;
}

export function ColumnChoices({ report, fields, onChoose }: ColumnChoicesProps) {
  const filled = report.fileColumns.filter(({ looksLike }) => looksLike !== 'nothing');
  const nameOf = ({ heading, column }: (typeof filled)[0]): string =>
    heading || t('Column {0}', column);
  const unread = filled.filter(({ field }) => !field).length;
  return (
    // A MARC file has dozens of subfields that no library misses.
    <details open={!isMarc(report)}>
      <summary>{t('The columns: {0} read, {1} not read', filled.length - unread, unread)}</summary>
      <div class="columns">
        <Table
          label={t('Columns')}
          rows={filled}
          columns={[
            [t('Column'), nameOf],
            [
              t('First values'),
              ({ samples, looksLike }) =>
                looksLike === 'secrets' ? t('Not shown') : samples.join(' · '),
            ],
            [t('Looks like'), ({ description }) => description],
            [
              t('Read as'),
              (one) => (
                <select
                  aria-label={t('Read "{0}" as', nameOf(one))}
                  value={one.field ?? IGNORE}

                  onChange={(event) =>
                    onChoose({ field: event.currentTarget.value, column: one.column })
                  }
                >
                  <option value={IGNORE}>{t('Not read')}</option>
                  {fields.map(({ name, label }) => (
                    <option key={name} value={name}>
                      {label}
                    </option>
                  ))}
                </select>
              ),
            ],
          ]}
        />
      </div>
    </details>
  );
}

export const KnownHeadings = ({ fields }: { fields: ImportField[] }) => (
  <details>
    <summary>{t('Headings that are known')}</summary>
    <Table
      label={t('Headings that are known')}
      rows={fields}
      columns={[
        [t('Read as'), ({ label }) => label],
        [t('Headings'), ({ headings }) => headings.join(', ')],
      ]}
    />
  </details>
);
