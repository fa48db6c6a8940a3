import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { can } from '../api/session';
import { Button } from '../ui/button';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import { describeBook } from './book-finder';
import type { Book } from './calls';

const bare = (title: string): string =>
  title.toLowerCase().replace(/^(the|an?) | \(.*|[^\p{L}\p{N}]/gu, '');

/** A book with another ISBN is another edition. */
async function withTitle(title: string, isbn: string): Promise<Book[]> {
  const { page } = await bodyOf(
    api.GET('/api/v1/books', { params: { query: { q: title, size: 5 } } }),
  );
  return page.filter((book) => bare(book.title) === bare(title) && !(isbn && book.isbn));
}

interface NewBookFormProps {
  isbn: string;
  /** No source has it. */
  isUnknown?: boolean;
  submit: string;
  onSaved: (book: Book) => void;
}

export function NewBookForm({ isbn, isUnknown, submit, onSaved }: NewBookFormProps) {
  const [twins, setTwins] = useState<{ title: string; isbn: string; books: Book[] }>();
  const { failure, run } = useAction();
  const choose = (twin: Book) => () =>
    run(async () => {
      const gainsIsbn = twins?.isbn && !twin.isbn && can('books:write:any');
      const change = { params: { path: { id: twin.id } }, body: { isbn: twins?.isbn } };
      onSaved(gainsIsbn ? await bodyOf(api.PATCH('/api/v1/books/update/{id}', change)) : twin);
    });
  const save = async (text: TextOf): Promise<void> => {
    const body = {
      title: text('title'),
      author: text('author'),
      publisher: text('publisher'),
      year: text('year'),
      isbn: text('isbn'),
    };
    // A second press, with the same title, says that it is another book.
    const books = twins?.title === body.title ? [] : await withTitle(body.title, body.isbn);
    if (books.length > 0) setTwins({ ...body, books });
    else onSaved(await bodyOf(api.POST('/api/v1/books/create', { body })));
  };
  return (
    <Form submit={submit} onSubmit={save}>
      {isbn && isUnknown && (
        <Notice tone="info">{t('No details were found for {0}.', isbn)}</Notice>
      )}
      <div class="fields">
        <Field label={t('Title')} name="title" required />
        <Field label={t('Author')} name="author" />
        <Field label={t('Publisher')} name="publisher" />
        <Field label={t('Year')} name="year" />
        <Field label="ISBN" name="isbn" defaultValue={isbn} />
      </div>
      {twins && (
        <Notice tone="warn">
          <p>{t('The catalogue has this title already. If yours is another book, save again.')}</p>
          {twins.books.map((twin) => (
            <Button key={twin.id} onClick={choose(twin)}>
              {t('It is {0}', describeBook(twin))}
            </Button>
          ))}
        </Notice>
      )}
      <Problem failure={failure} />
    </Form>
  );
}
