import { useEffect } from 'preact/hooks';
import { Failure } from '../api/client';
import { can, hasLoginEnded } from '../api/session';
import { CoverEditor } from '../book/cover-editor';
import { describeBook } from '../lending/book-finder';
import { type Book, readCopies } from '../lending/calls';
import { Outcomes } from '../lending/outcomes';
import { PrintLabels } from '../printing/print-form';
import { ScanField } from '../scanner/scan-field';
import { perAccount, Unsaved } from '../scanner/scan-queue';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { Check, Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Cataloguer } from './cataloguer';
import { type ShelvingField, ShelvingFields } from './copy-fields';
import { WaitingList } from './waiting-list';

const ownCataloguer = perAccount(() => new Cataloguer());

function BookInHand({ cataloguer, book }: { cataloguer: Cataloguer; book: Book }) {
  const copies = useLoad(
    () => readCopies({ bookId: book.id, size: 1000 }),
    [book.id, cataloguer.latest],
  );
  return (
    <section class="card">
      <h2>
        <Link to={`/office/books/${book.id}`}>{describeBook(book)}</Link>
      </h2>
      <p class="muted">
        {copies.value?.count === 0
          ? t('This book has no copies yet.')
          : t('Copies: {0}', copies.value?.page.map(({ barcode }) => barcode).join(', '))}
      </p>
      {can('books:write:any') && <CoverEditor key={book.id} bookId={book.id} />}
      <PrintLabels of="copies/labels" filter={{ bookId: book.id }} />
    </section>
  );
}

function NextCopy({ cataloguer }: { cataloguer: Cataloguer }) {
  const { shelving, movedIn } = cataloguer.shelf;
  const add = async (text: TextOf, form: HTMLFormElement): Promise<void> => {
    const code = text('barcode').trim();
    (form.elements.namedItem('barcode') as HTMLInputElement).value = '';
    // As a scan, since it may be the next book's ISBN.
    if (code) cataloguer.scan({ code });
    else if (cataloguer.inHand.value === null)
      throw Failure.saying(t('Scan the book’s ISBN first.'));
    else await cataloguer.addSticker();
  };
  const propsOf = (name: ShelvingField) => ({
    // Enter would add a copy with a made barcode, when a sticker is about to be scanned.
    onKeyDown(event: KeyboardEvent) {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      document.getElementById('scan')?.focus();
    },
    value: shelving.value[name],
    onInput: (event: { currentTarget: { value: string } }) =>
      cataloguer.shelf.set({ [name]: event.currentTarget.value }),
  });
  return (
    <section class="card">
      <p class="muted">
        {t(
          'The location and the type stay for the next book, and so does the start of a shelf mark that you type.',
        )}
      </p>
      <Form savesNothing submit={t('Add the copy')} onSubmit={add}>
        <div class="fields">
          <ShelvingFields propsOf={propsOf} />
          <Field
            label={t('Barcode')}
            hint={t('Scan it, or leave it blank to have one made.')}
            name="barcode"
            autocomplete="off"
            maxLength={64}
          />
        </div>
        <Check
          label={t('We had these books before, so they are not new')}
          checked={movedIn.value}
          onChange={() => (movedIn.value = !movedIn.value)}
        />
      </Form>
    </section>
  );
}

export default function AddBookScreen() {
  const cataloguer = ownCataloguer();
  const book = cataloguer.inHand.value;
  // Else a sticker that is scanned next week would go on this book.
  useEffect(
    () => () => {
      if (cataloguer.queue.codes.length === 0 && !hasLoginEnded.peek()) cataloguer.take(null);
    },
    [cataloguer],
  );
  return (
    <Page
      title={t('Add a book')}
      actions={<Button onClick={() => cataloguer.awaitTitle()}>{t('It has no ISBN')}</Button>}
    >
      <div class="columns">
        <div class="stack">
          <div class="card">
            <ScanField
              label={
                book === null
                  ? t('Scan its ISBN, or the barcode of a copy that you have')
                  : t("Scan its sticker, or the next book's ISBN")
              }
              receiver={cataloguer}
            />
          </div>
          <Unsaved queue={cataloguer.queue} />
          <Outcomes of={cataloguer} />
        </div>
        <div class="stack">
          {typeof book === 'object' && book && <BookInHand cataloguer={cataloguer} book={book} />}
          <NextCopy cataloguer={cataloguer} />
          <WaitingList cataloguer={cataloguer} />
        </div>
      </div>
    </Page>
  );
}
