import { Check, Field, Select } from '../ui/field';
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
        <Select
          label={t('Sheet of the workbook')}
          options={sheets.map((name) => [name, name])}
          chosen={options.sheet || sheet}
          onChange={set('sheet')}
        />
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
        <Select
          label={t('03/04 means')}
          options={[
            ['', t('As the file shows')],
            ['dayFirst', t('3 April')],
            ['monthFirst', t('March 4')],
          ]}
          chosen={options.dateOrder}
          onChange={set('dateOrder')}
        />
      )}
      {kind === 'readers' && (
        <Check
          label={t('This list is complete: whoever is not in it has left')}
          checked={Boolean(options.complete)}
          onChange={() => onChange({ ...options, complete: options.complete ? '' : 'true' })}
        />
      )}
    </div>
  );
}
