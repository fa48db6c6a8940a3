// What the desk, the back office and a reader's own page all ask of the API.
import { api, bodyOf, type Schemas } from '../api/client';
import type { paths } from '../api/schema';
import { can } from '../api/session';
import type { Scan } from '../scanner/keystrokes';
import { inOrder } from '../ui/format';

export type Loan = Schemas['Loan'];
export type Hold = Schemas['Hold'];
export type Reader = Schemas['Reader'];

export type Copy = Schemas['Copy'];
export type Book = Schemas['Book'];
export type CatalogueBook = Schemas['CatalogueBook'];

type QueryOf<Path extends keyof paths> = paths[Path] extends {
  get: { parameters: { query?: infer Query } };
}
  ? NonNullable<Query>
  : never;
export type CopyQuery = QueryOf<'/api/v1/copies'>;
export type ReaderQuery = QueryOf<'/api/v1/readers'>;

/** Keep one for as long as the same request may be sent again. Plain HTTP has no randomUUID. */
export const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

export async function readOverview(id: string) {
  const of = { readerId: id, size: 1000 };
  const [reader, loans, ready, queued] = await Promise.all([
    bodyOf(api.GET('/api/v1/readers/{id}', { params: { path: { id } } })),
    readLoans({ ...of, state: 'open' }),
    readHolds({ ...of, state: 'ready' }),
    readHolds({ ...of, state: 'queued' }),
  ]);
  return { reader, loans: loans.page, holds: [...ready.page, ...queued.page] };
}

export type ReaderOverview = Awaited<ReturnType<typeof readOverview>>;

export type Reason = NonNullable<Schemas['Renew']['override']>[number];

/** The key names the loan as it was shown, so that a second click renews no second time. */
export const renew = ({ id, renewals }: Loan, override?: Reason[]): Promise<Loan> =>
  bodyOf(
    api.POST('/api/v1/loans/{id}/renew', {
      params: { path: { id }, header: { 'Idempotency-Key': `${id} ${renewals}` } },
      body: { override },
    }),
  );

export const cancelHold = (id: string) =>
  api.DELETE('/api/v1/holds/{id}', { params: { path: { id } } });

export const lookUpScan = (query: Scan): Promise<Schemas['Scan']> =>
  bodyOf(api.GET('/api/v1/scan', { params: { query } }));

export const readCopies = (query: CopyQuery) =>
  bodyOf(api.GET('/api/v1/copies', { params: { query } }));
export const readCopiesNotWithdrawn = async (bookId: string): Promise<Copy[]> =>
  (await readCopies({ bookId, size: 1000 })).page.filter(({ state }) => state !== 'withdrawn');
export const readReaders = (query: ReaderQuery) =>
  bodyOf(api.GET('/api/v1/readers', { params: { query } }));
export const readLoans = (query: QueryOf<'/api/v1/loans'>) =>
  bodyOf(api.GET('/api/v1/loans', { params: { query } }));
export const readHolds = (query: QueryOf<'/api/v1/holds'>) =>
  bodyOf(api.GET('/api/v1/holds', { params: { query } }));

export const readClasses = async (): Promise<Schemas['Group'][]> =>
  (await bodyOf(api.GET('/api/v1/readers/groups'))).sort((a, b) =>
    inOrder.compare(a.group, b.group),
  );

export const setToPrint = (body: Schemas['ChangePrintQueue']) =>
  bodyOf(api.PATCH('/api/v1/printing/queue', { body }));

/** From the catalogue, or else from the sources. `matched`: the library had it with no ISBN. */
export async function lookUpIsbn(isbn: string): Promise<{ book: Book; matched?: boolean }> {
  const isCataloguer = can('books:write:any');
  const params = { path: { isbn }, query: { matchTitle: isCataloguer } };
  const { id, matched } = await bodyOf(api.GET('/api/v1/books/isbn/{isbn}', { params }));
  // Descriptions take further requests, for which nobody need wait.
  if (isCataloguer)
    api.POST('/api/v1/books/fill', { body: { bookIds: [id] } }).catch(() => undefined);
  return { book: await readBook(id), matched };
}

export const readCatalogueBook = (id: string): Promise<Schemas['BookWithSimilar']> =>
  bodyOf(api.GET('/api/v1/catalogue/{id}', { params: { path: { id } } }));

export const readBook = (id: string): Promise<Book> =>
  bodyOf(api.GET('/api/v1/books/findById/{id}', { params: { path: { id } } }));
