import { useState } from 'preact/hooks';
import { api } from '../api/client';
import type { Book } from '../lending/calls';
import { Field, LongField } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Notice } from '../ui/states';

const FIELDS = {
  title: t('Title'),
  subtitle: t('Subtitle'),
  author: t('Author'),
  publisher: t('Publisher'),
  year: t('Year'),
  gender: t('Genre'),
  isbn: 'ISBN',
  pages: t('Pages'),
};
const DETAILS = {
  series: t('Series'),
  volume: t('Volume'),
  edition: t('Edition'),
  language: t('Language'),
};

export const BOOK_LABELS: Record<string, string | undefined> = {
  ...FIELDS,
  ...DETAILS,
  subjects: t('Subjects'),
  description: t('Description'),
  image: t('Cover'),
  scriptTitle: t('Title in its own script'),
  scriptAuthor: t('Author in their own script'),
};

export function BookForm({ book, onSaved }: { book: Book; onSaved: () => void }) {
  const [isSaved, setSaved] = useState(false);
  const { subjects = [], ...details } = book.details ?? {};
  const stored: Record<string, unknown> = {
    ...book,
    ...details,
    details: null,
    subjects: subjects.join('\n'),
  };
  const shown = (name: string): string =>
    String((stored[name] as string | number | null | undefined) ?? '');
  const detailNames = [...Object.keys(DETAILS), ...['scriptTitle', 'scriptAuthor'].filter(shown)];
  const save = async (text: TextOf): Promise<void> => {
    // Only what was edited, so that a colleague's change to another field stays.
    const edited = (names: string[]) =>
      Object.fromEntries(
        names
          .map((name) => [name, text(name).replaceAll('\r', '')] as const)
          .filter(([name, value]) => value !== shown(name)),
      );
    const { subjects: lines, ...changes } = edited([...detailNames, 'subjects', 'description']);
    const body = {
      ...edited(Object.keys(FIELDS)),
      details: { ...changes, subjects: lines?.split('\n').filter((line) => line.trim()) },
    };
    await api.PATCH('/api/v1/books/update/{id}', { params: { path: { id: book.id } }, body });
    setSaved(true);
    onSaved();
  };
  return (
    <div class="stack" onInput={() => setSaved(false)}>
      <Form submit={t('Save')} onSubmit={save}>
        <div class="fields">
          {[...Object.keys(FIELDS), ...detailNames].map((name) => (
            // A field starts afresh when its stored value changes, as by a merge.
            <Field
              key={name + shown(name)}
              label={BOOK_LABELS[name] ?? ''}
              name={name}
              defaultValue={shown(name)}
              required={name === 'title'}
              takesScan={name === 'isbn' || undefined}
              autocomplete="off"
            />
          ))}
        </div>
        <LongField
          key={shown('description')}
          label={t('Description')}
          name="description"
          defaultValue={shown('description')}
        />
        <LongField
          key={`subjects ${shown('subjects')}`}
          label={t('Subjects')}
          hint={t('One on each line.')}
          name="subjects"
          rows={3}
          defaultValue={shown('subjects')}
        />
      </Form>
      {isSaved && <Notice tone="good">{t('Saved.')}</Notice>}
    </div>
  );
}
