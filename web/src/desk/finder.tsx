import { useState } from 'preact/hooks';
import { describeBook, findBooks } from '../lending/book-finder';
import { readClasses, type Reader, readReaders } from '../lending/calls';
import { hasNoLabels, setNoLabels } from '../lending/no-labels';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { Check, Field, type Option, Select } from '../ui/field';
import { line } from '../ui/format';
import { t } from '../ui/language';
import { useLoad, useSettled } from '../ui/load';
import { Problem } from '../ui/states';
import { Desk } from './desk';

const MOST_READERS = 8;

/** For a child with no card, and a book with no label. */
export function Finder({ desk }: { desk: Desk }) {
  const [group, setGroup] = useState('');
  const typed = desk.sought.value;
  const q = useSettled(typed.trim());
  const classes = useLoad(readClasses, []).value ?? [];
  const pupils = useLoad(
    async () => (group ? (await readReaders({ group, byName: true, size: 1000 })).page : []),
    [group],
  );
  const found = useLoad(
    async () =>
      q ? Promise.all([readReaders({ q, byName: true, size: MOST_READERS }), findBooks(q)]) : null,
    [q],
  );
  const [readers, books = []] = (typed && found.value) || [];
  const pick = (reader: Reader, about?: string) => (
    <Button key={reader.id} class="small" onClick={() => desk.pickReader(reader)}>
      {line(reader.name, about)}
    </Button>
  );
  return (
    <section class="card no-print" aria-label={t('Without a card or a label')}>
      <div class="fields">
        <Field
          label={t('Find a name or a title')}
          type="search"
          maxLength={255}
          value={typed}
          onInput={(event) => (desk.sought.value = event.currentTarget.value)}
        />
        {classes.length > 0 && (
          <Select
            label={t('Or open a class')}
            options={[['', ''], ...classes.map((one): Option => [one.group, one.group])]}
            onChange={(event) => setGroup(event.currentTarget.value)}
          />
        )}
      </div>
      <Problem failure={found.failure ?? pupils.failure} />
      {readers && readers.count > 0 && (
        <div class="row">
          {readers.page.map((reader) =>
            pick(reader, line(reader.leftAt ? t('Has left') : reader.group, reader.card)),
          )}
          {readers.total_count > MOST_READERS && (
            <small>{t('and {0} more', readers.total_count - MOST_READERS)}</small>
          )}
        </div>
      )}
      {books.map((book) => (
        <div key={book.id} class="heading found">
          <Link to={`/office/books/${book.id}`}>{describeBook(book)}</Link>
          <Button class="small" onClick={() => desk.pickBook(book)}>
            {desk.reader.value ? t('Lend') : t('Return')}
          </Button>
        </div>
      ))}
      {readers?.count === 0 && books.length === 0 && (
        <p class="muted">{t('No reader and no book was found.')}</p>
      )}
      {group && (
        <div class="row" role="group" aria-label={group}>
          {pupils.value?.map((reader, _, all) =>
            pick(
              reader,
              all.some(({ id, name }) => id !== reader.id && name === reader.name)
                ? reader.card
                : undefined,
            ),
          )}
        </div>
      )}
      <Check
        label={t('Our books have no labels')}
        checked={hasNoLabels.value}
        onChange={() => setNoLabels(!hasNoLabels.value)}
      />
    </section>
  );
}
