import { type Book, readCopies } from '../lending/calls';

// Le Guin is LEG. A small van, as in Vincent van Gogh, is passed over.
const SURNAME = /(\b(De|Di|Du|La|Le|Van|Von) )?\S+$/;

/** The first three letters of the first author's surname, or else of the title. */
function lettersOf({ author, title }: Book): string {
  const [name = ''] = (author ?? '').split(/[,;(]/);
  const word =
    SURNAME.exec(name.replace(/\b(jr|sr)\.?\s*$/i, '').trim())?.[0] ??
    title.replace(/^(the|an?) /i, '');
  return Array.from(
    word
      .normalize('NFD')
      .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]/gu, '')
      .normalize(),
  )
    .slice(0, 3)
    .join('')
    .toUpperCase();
}

/** What a shelf's books share: "F" of "F DAH", and "598" of "598". The book is a text while it waits for its title. */
export function startOf(mark: string, book: Book | string | null): string {
  const words = mark.trim().split(/\s+/);
  const last = words.at(-1)?.toUpperCase() ?? '';
  const isOfBook =
    typeof book === 'string' ? last.length === 3 : book !== null && last === lettersOf(book);
  const isOwn = /^\p{L}+$/u.test(last) && (words.length > 1 || isOfBook);
  return (isOwn ? words.slice(0, -1) : words).join(' ');
}

/** That of its other copies, or else the start and its letters. */
export async function markFor(book: Book, start: string): Promise<string> {
  const { page } = await readCopies({ bookId: book.id, size: 10 });
  return (
    page.find(({ callNumber }) => callNumber)?.callNumber ?? `${start} ${lettersOf(book)}`.trim()
  );
}
