import { download } from '../api/client';
import { Field, Form, Select } from '../ui/form';
import { t } from '../ui/language';

interface PrintLabelsProps {
  of: 'copies/labels' | 'readers/cards';
  filter: Record<string, string>;
}

export function PrintLabels({ of, filter }: PrintLabelsProps) {
  const name = of.split('/')[1] ?? '';
  const fetchPdf = (text: (name: string) => string) =>
    download(
      `/api/v1/${of}?${new URLSearchParams({ ...filter, sheet: text('sheet'), start: text('start'), part: text('part') })}`,
      `${name}.pdf`,
    );
  return (
    <details>
      <summary>{of === 'copies/labels' ? t('Print labels') : t('Print cards')}</summary>
      <Form submit={t('Download PDF')} onSubmit={fetchPdf}>
        <div class="fields">
          <Select
            label={t('Sheet')}
            name="sheet"
            options={[
              ['a4', t('A4, 21 labels')],
              ['letter', t('Letter, 30 labels')],
            ]}
          />
          <Field
            label={t('First free label')}
            name="start"
            type="number"
            min="1"
            max="30"
            defaultValue="1"
          />
          <Field
            label={t('Part')}
            hint={t('Only for over 1,050 labels.')}
            name="part"
            type="number"
            min="1"
          />
        </div>
      </Form>
    </details>
  );
}
