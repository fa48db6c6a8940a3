import { api, bodyOf } from '../api/client';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Notice } from '../ui/states';
import type { Book } from './calls';

interface NewBookFormProps {
  isbn: string;
  submit: string;
  onSaved: (book: Book) => void;
}

export function NewBookForm({ isbn, submit, onSaved }: NewBookFormProps) {
  const save = (text: TextOf) => {
    const body = {
      title: text('title'),
      author: text('author'),
      publisher: text('publisher'),
      year: text('year'),
      isbn: text('isbn'),
    };
    return bodyOf(api.POST('/api/v1/books/create', { body })).then(onSaved);
  };
  return (
    <Form submit={submit} onSubmit={save}>
      {isbn && <Notice tone="info">{t('No details were found for {0}.', isbn)}</Notice>}
      <div class="fields">
        <Field label={t('Title')} name="title" required />
        <Field label={t('Author')} name="author" />
        <Field label={t('Publisher')} name="publisher" />
        <Field label={t('Year')} name="year" />
        <Field label="ISBN" name="isbn" defaultValue={isbn} />
      </div>
    </Form>
  );
}
