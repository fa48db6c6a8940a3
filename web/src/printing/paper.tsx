import { Field, type Option, Select } from '../ui/field';
import { t } from '../ui/language';

export type Layout = 'label' | 'spine' | 'card' | 'list';

/** The query's parameters that say what it is printed on. */
export type Paper = Record<string, string>;

const MEASURES = {
  labelWidth: t('Label width'),
  labelHeight: t('Label height'),
  columns: t('Labels across'),
  rows: t('Labels down'),
  gapX: t('Gap between columns'),
  gapY: t('Gap between rows'),
  marginLeft: t('Left margin'),
  marginTop: t('Top margin'),
  paperWidth: t('Paper width'),
  paperHeight: t('Paper height'),
};
const SIZE = ['labelWidth', 'labelHeight'];

const OWN: Option[] = [
  ['other', t('Another sheet, by its measures')],
  ['roll', t('A roll, by its measures')],
];
const STICKERS: Option[] = [
  ['a4', t('A4, 21 labels')],
  ['letter', t('Letter, 30 labels')],
  ['a4Small', t('A4, 65 labels')],
  ['letterSmall', t('Letter, 80 labels')],
  ...OWN,
];
const PLAIN: Option[] = [
  ['a4', 'A4'],
  ['letter', 'Letter'],
];
const SHEETS: Record<Layout, Option[]> = {
  label: STICKERS,
  spine: STICKERS,
  card: [...PLAIN, ...OWN],
  list: PLAIN,
};

const keyOf = (layout: Layout): string => `library-paper-${layout}`;

/** What was last used for this layout, on this computer and so with this printer. */
export function recallPaper(layout: Layout): Paper {
  const sheet = /-(US|CA|MX)$/.test(navigator.language) ? 'letter' : 'a4';
  try {
    return {
      sheet: layout === 'spine' ? `${sheet}Small` : sheet,
      ...(JSON.parse(localStorage.getItem(keyOf(layout)) ?? '{}') as Paper),
    };
  } catch {
    return { sheet };
  }
}

export const rememberPaper = (layout: Layout, paper: Paper): void =>
  localStorage.setItem(keyOf(layout), JSON.stringify(paper));

const measuresOf = (sheet?: string): string[] =>
  sheet === 'other' ? Object.keys(MEASURES) : sheet === 'roll' ? SIZE : [];

export function paperQuery(paper: Paper): Paper {
  const measures = measuresOf(paper.sheet);
  const names = [...(measures.length > 0 ? measures : ['sheet']), 'offsetX', 'offsetY'];
  return Object.fromEntries(names.map((name) => [name, paper[name] ?? '']));
}

interface PaperFieldsProps {
  layout: Layout;
  paper: Paper;
  onChange: (paper: Paper) => void;
}

export function PaperFields({ layout, paper, onChange }: PaperFieldsProps) {
  const bind = (name: string) => ({
    name,
    value: paper[name] ?? '',
    onInput: (event: { currentTarget: { value: string } }) =>
      onChange({ ...paper, [name]: event.currentTarget.value }),
  });
  const measures = Object.entries(MEASURES).filter(([name]) =>
    measuresOf(paper.sheet).includes(name),
  );
  return (
    <>
      <Select label={t('Sheet')} options={SHEETS[layout]} {...bind('sheet')} />
      {measures.map(([name, label]) => {
        const isCount = name === 'columns' || name === 'rows';
        const hint = name.startsWith('margin')
          ? t('In mm. Blank to centre.')
          : name.startsWith('paper')
            ? t('In mm. Blank for A4.')
            : t('In mm.');
        return (
          <Field
            key={name}
            label={label}
            hint={isCount ? undefined : hint}
            type="number"
            min="0"
            step={isCount ? 1 : 'any'}
            required={isCount || SIZE.includes(name)}
            {...bind(name)}
          />
        );
      })}
      <Field
        label={t('Shift right')}
        hint={t('In mm. Below zero for left.')}
        type="number"
        step="any"
        {...bind('offsetX')}
      />
      <Field
        label={t('Shift down')}
        hint={t('In mm. Below zero for up.')}
        type="number"
        step="any"
        {...bind('offsetY')}
      />
    </>
  );
}
