import { Field } from '../ui/form';
import { t } from '../ui/language';
import type { Options } from './choices';
import type { Kind, Report } from './upload';

interface FileOptionsProps {
  kind: Kind;
  /** Absent while the file cannot be read at all. */
  report?: Report;
  options: Options;
  onChange: (options: Options) => void;
}

export function FileOptions({ kind, report, options, onChange }: FileOptionsProps) {
  const { sheet, sheets = [], encoding } = report ?? {};
  const set = (name: keyof Options) => (event: { currentTarget: { value: string } }) =>
    onChange({ ...options, [name]: event.currentTarget.value });
  return (
    <div class="fields">
      {sheets.length > 1 && (
        <div class="field">
          <label for="sheet">{t('Sheet of the workbook')}</label>
          <select id="sheet" value={options.sheet || sheet} onChange={set('sheet')}>
            {sheets.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </div>
      )}
      {!sheet && (
        <Field
          label={t('Encoding')}
          placeholder={encoding}
          defaultValue={options.encoding}
          onChange={set('encoding')}
        />
      )}
      {['readers', 'loans'].includes(kind) && (
        <div class="field">
          <label for="date-order">{t('03/04 means')}</label>
          <select id="date-order" value={options.dateOrder} onChange={set('dateOrder')}>
            <option value="">{t('As the file shows')}</option>
            <option value="dayFirst">{t('3 April')}</option>
            <option value="monthFirst">{t('March 4')}</option>
          </select>
        </div>
      )}
    </div>
  );
}
