import { Field } from '../ui/form';
import { t } from '../ui/language';

import type { ImportField, Kind, Report } from './upload';

export interface Choices {
  /** By field, the heading or letter of its column; `ignore` is for one to leave unread. */
  columns: Record<string, string>;
  encoding: string;
  dateOrder: string;
}

export const NO_CHOICES: Choices = { columns: {}, encoding: '', dateOrder: '' };

export function optionsOf({ columns, encoding, dateOrder }: Choices): Record<string, string> {
  const named = Object.entries(columns).flatMap(([field, column]) =>
    column ? `${field}:${column}` : [],
  );
  return { columns: named.join(), encoding, dateOrder };
}

interface ColumnChoicesProps {
  kind: Kind;
  fields: ImportField[];
  /** Absent while the file cannot be read at all. */
  report?: Report;
  choices: Choices;
  onChange: (choices: Choices) => void;
}

export function ColumnChoices({ kind, fields, report, choices, onChange }: ColumnChoicesProps) {
  const { columns = {}, unusedColumns = [] } = report ?? {};
  const headings = [
    ...new Set([...unusedColumns, ...Object.values(columns).flatMap((list) => list.split(', '))]),
  ];
  const column = (field: string, label: string) => (
    <Field
      key={field}
      label={label}
      list="headings"
      placeholder={columns[field]}
      defaultValue={choices.columns[field]}
      onChange={(event) =>
        onChange({
          ...choices,
          columns: { ...choices.columns, [field]: event.currentTarget.value.trim() },
        })
      }
    />
  );
  return (
    <details open={!report || undefined}>
      <summary>
        {t('Correct the columns')}
        {unusedColumns.length > 0 && t(' (not read: {0})', unusedColumns.join(', '))}
      </summary>
      <div class="stack">
        <p class="muted">
          {t("Give a column's heading, or its letter. A file with no headings needs letters.")}
        </p>
        <datalist id="headings">
          {headings.map((heading) => (
            <option key={heading} value={heading} />
          ))}
        </datalist>
        <div class="fields">
          {fields.map(({ name, label }) => column(name, label))}
          {column('ignore', t('Leave unread'))}
          <Field
            label={t('Encoding')}
            placeholder={report?.encoding}
            defaultValue={choices.encoding}
            onChange={(event) => onChange({ ...choices, encoding: event.currentTarget.value })}
          />
          {['readers', 'loans'].includes(kind) && (
            <div class="field">
              <label for="date-order">{t('03/04 means')}</label>
              <select
                id="date-order"
                value={choices.dateOrder}
                onChange={(event) => onChange({ ...choices, dateOrder: event.currentTarget.value })}
              >
                <option value="">{t('As the file shows')}</option>
                <option value="dayFirst">{t('3 April')}</option>
                <option value="monthFirst">{t('March 4')}</option>
              </select>
            </div>
          )}
        </div>
      </div>
    </details>
  );
}
