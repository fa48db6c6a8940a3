import { useState } from 'preact/hooks';
import { download, readJson, type Schemas, toQuery } from '../api/client';
import { Button } from '../ui/button';
import { Field, Select } from '../ui/field';
import { Form } from '../ui/form';
import { count, t } from '../ui/language';
import { useAction } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import { type Layout, PaperFields, paperQuery, recallPaper, rememberPaper } from './paper';

export interface PrintFormProps {
  of: 'copies/labels' | 'readers/cards';
  filter: Record<string, string | boolean | null | undefined>;
  layout?: Layout;
}

const LAYOUTS: Record<PrintFormProps['of'], [Layout, string][]> = {
  'copies/labels': [
    ['label', t('Barcode labels')],
    ['spine', t('Spine labels')],
  ],
  'readers/cards': [
    ['card', t('Cards to cut out')],
    ['label', t('Stickers for cards')],
    ['list', t('Barcodes, a class to a sheet')],
  ],
};

const MOST_LISTED = 10;

function inWords({ heading, code, reason, letters }: Schemas['LabelProblem']): string {
  const what = {
    missingLetters: t('no font has {0}, which would print as boxes', letters ?? ''),
    noBars: t('its code is too long for this label, or has unusual characters, so it gets no bars'),
    noCallNumber: t('it has no shelf mark, so it gets no spine label'),
    rightToLeft: t('its Hebrew or Arabic words may print in the wrong order'),
  };
  return `${heading} (${code}): ${what[reason]}`;
}

/** Asks what would go wrong before it downloads anything. */
export function PrintForm({
  of,
  filter,
  layout: first = of === 'copies/labels' ? 'label' : 'card',
}: PrintFormProps) {
  const [layout, setLayout] = useState(first);
  const [paper, setPaper] = useState(() => recallPaper(first));
  const [checked, setChecked] = useState<{ query: string; part: number } & Schemas['PrintCheck']>();
  const [saved, setSaved] = useState<typeof checked>();
  const { failure, run } = useAction();
  const name = of.split('/')[1] ?? '';
  const save = async (file: NonNullable<typeof checked>): Promise<void> => {
    await download(
      `/api/v1/${of}?${file.query}`,
      file.parts > 1 ? `${name}-${file.part}.pdf` : `${name}.pdf`,
    );
    setChecked(undefined);
    setSaved(file);
  };
  const check = async (part: number, start = ''): Promise<void> => {
    rememberPaper(layout, paper);
    setSaved(undefined);
    const query = toQuery({ ...filter, ...paperQuery(paper), layout, byName: true, start, part });
    const file = {
      query,
      part,
      ...(await readJson<Schemas['PrintCheck']>(`/api/v1/${of}/check?${query}`)),
    };
    if (file.problems.length > 0) setChecked(file);
    else await save(file);
  };
  const changeLayout = (next: Layout): void => {
    setLayout(next);
    setPaper(recallPaper(next));
  };
  const testPage = () =>
    download(`/api/v1/printing/test-page?${toQuery(paperQuery(paper))}`, 'test-page.pdf');
  const isOnStickers = layout === 'label' || layout === 'spine';
  return (
    <div class="stack" onInput={() => setChecked(undefined)}>
      <Form
        savesNothing
        submit={t('Download PDF')}
        onSubmit={(text) => (text('test') ? testPage() : check(1, text('start')))}
        buttons={
          (isOnStickers || 'labelWidth' in paperQuery(paper)) && (
            <button name="test" value="yes">
              {t('Test page')}
            </button>
          )
        }
      >
        <div class="fields">
          <Select
            label={t('What to print')}
            options={LAYOUTS[of]}
            value={layout}
            onInput={(event) => changeLayout(event.currentTarget.value as Layout)}
          />
          <PaperFields layout={layout} paper={paper} onChange={setPaper} />
          {isOnStickers && paper.sheet !== 'roll' && (
            <Field
              label={t('First free label')}
              name="start"
              type="number"
              min="1"
              defaultValue="1"
            />
          )}
        </div>
      </Form>
      <Problem failure={failure} />
      {checked && (
        <Notice tone="warn">
          <strong>{t('Before you use paper:')}</strong>
          {checked.problems.slice(0, MOST_LISTED).map((problem) => (
            <p key={problem.code + problem.reason}>{inWords(problem)}</p>
          ))}
          {checked.problems.length > MOST_LISTED && (
            <p>{t('and {0} more', checked.problems.length - MOST_LISTED)}</p>
          )}
          {checked.problems.some(({ letters }) => letters) && (
            <p>{t('Whoever looks after this computer can add a font.')}</p>
          )}
          {checked.labels > 0 && (
            <Button onClick={() => run(() => save(checked))}>{t('Download all the same')}</Button>
          )}
        </Notice>
      )}
      {saved && (
        <Notice tone="good">
          <p>
            {count(saved.pages, '{0} page.', '{0} pages.')}{' '}
            {t('Print at actual size, not fitted to the page.')}
          </p>
          {saved.part < saved.parts && (
            <Button onClick={() => run(() => check(saved.part + 1))}>
              {t('Download part {0} of {1}', saved.part + 1, saved.parts)}
            </Button>
          )}
        </Notice>
      )}
    </div>
  );
}

export const PrintLabels = (props: PrintFormProps) => (
  <details class="no-print">
    <summary>{props.of === 'copies/labels' ? t('Print labels') : t('Print cards')}</summary>
    <PrintForm {...props} />
  </details>
);
