import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { can } from '../api/session';
import { BookFinder } from '../lending/book-finder';
import { mayLeave, useLeaveWarning } from '../shell/router';
import { Button } from '../ui/button';
import { Check, Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { line } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { OrderedList } from '../ui/ordered-list';
import { Page } from '../ui/page';
import { Problem } from '../ui/states';
import { Table } from '../ui/table';
import { UNSAVED } from '../ui/unsaved-edits';
import { Filling } from './filling';

type List = Schemas['ShelfList'];

function ListForm({ list, onDone }: { list?: List; onDone: () => void }) {
  const [first] = useState(list?.books ?? []);
  const [books, setBooks] = useState(first);
  useLeaveWarning(books === first ? undefined : UNSAVED);
  const card = useRef<HTMLElement>(null);
  // A book may be scanned at once.
  useLayoutEffect(() => card.current?.querySelector('input')?.focus(), []);
  const add = (book: List['books'][number]): void =>
    setBooks((all) => (all.some(({ id }) => id === book.id) ? all : [...all, book]));
  const save = async (text: TextOf): Promise<void> => {
    const body = {
      name: text('name'),
      description: text('description'),
      published: Boolean(text('published')),
      bookIds: books.map(({ id }) => id),
    };
    await (list
      ? api.PUT('/api/v1/catalogue/lists/{id}', { params: { path: { id: list.id } }, body })
      : api.POST('/api/v1/catalogue/lists', { body }));
    onDone();
  };
  return (
    <section ref={card} class="card">
      <div class="heading">
        <h2>{list?.name ?? t('A new list')}</h2>
        <Button class="quiet" onClick={() => mayLeave() && onDone()}>
          {t('Cancel')}
        </Button>
      </div>
      <BookFinder label={t('Add a book: type its title, or scan it')} picksScans onPick={add} />
      <Form submit={t('Save the list')} onSubmit={save}>
        <OrderedList
          items={books}
          nameOf={({ title, author }) => line(title, author)}
          onChange={setBooks}
        />
        <Field
          label={t('Name of the list')}
          name="name"
          defaultValue={list?.name}
          maxLength={100}
          required
        />
        <Field
          label={t('A line about it')}
          name="description"
          defaultValue={list?.description ?? ''}
          maxLength={300}
        />
        <Check
          label={t('Show it in the catalogue')}
          name="published"
          defaultChecked={list?.published ?? true}
        />
      </Form>
    </section>
  );
}

export default function ShelvesScreen() {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/catalogue/lists')), []);
  const [edited, setEdited] = useState<List | 'new'>();
  const { failure, run } = useAction();
  const remove = ({ id, name }: List): void => {
    if (confirm(t('Delete {0} for good?', name)))
      run(() =>
        api.DELETE('/api/v1/catalogue/lists/{id}', { params: { path: { id } } }).then(load.reload),
      );
  };
  const close = (): void => {
    setEdited(undefined);
    load.reload();
  };
  return (
    <Page
      title={t('Shelves')}
      actions={
        !edited && (
          <Button class="primary" onClick={() => setEdited('new')}>
            {t('Make a list')}
          </Button>
        )
      }
    >
      {edited ? (
        <ListForm list={edited === 'new' ? undefined : edited} onDone={close} />
      ) : (
        <section class="card">
          <h2>{t('Lists')}</h2>
          <p>
            {t('The catalogue opens with the new books, the popular ones, and then your lists.')}
          </p>
          <Problem failure={failure} />
          <Loaded load={load}>
            {(lists) =>
              lists.length > 0 && (
                <Table
                  label={t('Lists')}
                  rows={lists}
                  keyOf={({ id }) => id}
                  columns={[
                    [
                      t('List'),
                      (list) => (
                        <Button class="link" onClick={() => setEdited(list)}>
                          {list.name}
                        </Button>
                      ),
                    ],
                    [t('Books'), ({ books }) => count(books.length, '{0} book', '{0} books')],
                    [t('State'), ({ published }) => (published ? t('Shown') : t('Hidden'))],
                    [
                      t('Action'),
                      (list) => (
                        <Button
                          class="small"
                          aria-label={t('Delete {0}', list.name)}
                          onClick={() => remove(list)}
                        >
                          {t('Delete')}
                        </Button>
                      ),
                    ],
                  ]}
                />
              )
            }
          </Loaded>
        </section>
      )}
      {can('books:write:any') && <Filling />}
    </Page>
  );
}
