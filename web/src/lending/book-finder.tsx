import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { Button } from '../ui/button';
import { Field } from '../ui/field';
import { line } from '../ui/format';
import { t } from '../ui/language';
import { useLoad, useSettled } from '../ui/load';
import { Problem } from '../ui/states';
import { type Book, lookUpScan } from './calls';

interface BookFinderProps {
  label: string;
  /** The id of a book not to offer. */
  except?: string;
  /** A scanned book is picked with no click. */
  picksScans?: boolean;
  onPick: (book: Book) => void;
}

export const describeBook = ({ title, author, year }: Book): string => line(title, author, year);

export const findBooks = async (q: string): Promise<Book[]> =>
  q.trim()
    ? (await bodyOf(api.GET('/api/v1/books', { params: { query: { q, size: 6 } } }))).page
    : [];

export function BookFinder({ label, except, picksScans, onPick }: BookFinderProps) {
  const [typed, setTyped] = useState('');
  const q = useSettled(typed);
  const load = useLoad(async () => {
    const books = await findBooks(q);
    // The catalogue's search knows no barcodes.
    const scanned = q.trim() && q.length <= 64 ? (await lookUpScan({ code: q })).book : null;
    if (scanned && picksScans) {
      setTyped((now) => (now === q ? '' : now));
      onPick(scanned);
    }
    return (scanned ? [scanned] : books).filter(({ id }) => id !== except);
  }, [q]);
  const pick = (book: Book) => () => {
    setTyped('');
    onPick(book);
  };
  return (
    <>
      <Field
        label={label}
        type="search"
        takesScan
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <Problem failure={load.failure} />
      {typed &&
        load.value?.map((book) => (
          <Button key={book.id} onClick={pick(book)}>
            {describeBook(book)}
          </Button>
        ))}
      {typed && typed === q && load.value?.length === 0 && (
        <p class="muted">{t('No book was found.')}</p>
      )}
    </>
  );
}
