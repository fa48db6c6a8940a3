import { useEffect } from 'preact/hooks';
import { hasLoginEnded } from '../api/session';
import { describeBook } from '../lending/book-finder';
import { type Book, readCopies } from '../lending/calls';
import { NewBookForm } from '../lending/new-book-form';
import { Outcomes } from '../lending/outcomes';
import { PrintLabels } from '../printing/print-form';
import { ScanField } from '../scanner/scan-field';
import { perAccount, Unsaved } from '../scanner/scan-queue';
import { Link } from '../shell/router';
import { Button } from '../ui/button';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Cataloguer } from './cataloguer';
import { type ShelvingField, ShelvingFields } from './copy-fields';

const ownCataloguer = perAccount(() => new Cataloguer());

function NextCopy({ cataloguer, book }: { cataloguer: Cataloguer; book: Book }) {
  const { shelving } = cataloguer;
  const copies = useLoad(
    () => readCopies({ bookId: book.id, size: 1000 }),
    [book.id, cataloguer.latest],
  );
  const add = async (text: TextOf, form: HTMLFormElement): Promise<void> => {
    const code = text('barcode').trim();
    (form.elements.namedItem('barcode') as HTMLInputElement).value = '';
    // As a scan, since it may be the next book's ISBN.
    if (code) cataloguer.scan({ code });
    else await cataloguer.addCopy(book);
  };
  const propsOf = (name: ShelvingField) => ({
    value: shelving.value[name],
    onInput: (event: { currentTarget: { value: string } }) =>
      (shelving.value = { ...shelving.value, [name]: event.currentTarget.value }),
  });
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
      </Form>
      <PrintLabels of="copies/labels" filter={{ bookId: book.id }} />
    </section>
  );
}

export default function AddBookScreen() {
  const cataloguer = ownCataloguer();
  const [book, untitled] = [cataloguer.book.value, cataloguer.untitled.value];
  // Else a sticker that is scanned next week would go on this book.
  useEffect(
    () => () => {
      if (cataloguer.queue.codes.length === 0 && !hasLoginEnded.peek()) cataloguer.open(null);
    },
    [cataloguer],
  );
  return (
    <Page
      title={t('Add a book')}
      actions={<Button onClick={() => cataloguer.awaitTitle('')}>{t('It has no ISBN')}</Button>}
    >
      <div class="columns">
        <div class="stack">
          <div class="card">
            <ScanField
              label={
                book
                  ? t("Scan its sticker, or the next book's ISBN")
                  : t('Scan its ISBN, or the barcode of a copy that you have')
              }
              receiver={cataloguer}
            />
          </div>
          <Unsaved queue={cataloguer.queue} />
          {book && <NextCopy cataloguer={cataloguer} book={book} />}
          {untitled.map((isbn) => (
            <section key={isbn} class="card">
              <div class="heading">
                <h2>{t('Type the book in')}</h2>
                <Button class="quiet" onClick={() => cataloguer.stopWaiting(isbn)}>
                  {t('Discard')}
                </Button>
              </div>
              <NewBookForm
                isbn={isbn}
                submit={t('Save the book')}
                onSaved={(saved) => {
                  cataloguer.stopWaiting(isbn);
                  cataloguer.open(saved);
                }}
              />
            </section>
          ))}
        </div>
        <Outcomes of={cataloguer} />
      </div>
    </Page>
  );
}
