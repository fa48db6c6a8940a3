import { foldText } from '../../core/text/fold.js';
import { MAX_COLUMNS } from '../../formats/tables/limits.js';
import type { BookHeader } from './headings.js';

// Folded, with letters and digits alone.
const HEADINGS = {
  subtitle: 'subtitle booksubtitle untertitel soustitre subtitulo sottotitolo',
  author: `author authors bookauthor authorname authornames authorsname primaryauthor authorfirstlast writer writers writtenby
    creator creators by autor autoren autores auteur auteurs autore автор 作者 authorlf authorlastfirst authorsort
    authorfirstname authorfirst firstname first authorlastname authorlast authorsurname lastname surname last`,
  publisher: `publisher publishers publishername bookpublisher publishedby publishinghouse verlag editeur editorial editora
    editore uitgever издательство imprint publication`,
  year: `year yearpublished publicationyear publishedyear publishyear pubyear yearofpublication releaseyear published
    publicationdate publisheddate publishdate datepublished dateofpublication pubdate releasedate jahr erscheinungsjahr annee
    ano anno jaar год originalpublicationyear firstpublished copyrightyear copyrightdate copyright date`,
};
const NOISE = /\([^()]*\)|['’]s\b|[/&].*|(number|no\.?|1)\s*$/g;

export type FieldsRead = Record<keyof typeof HEADINGS, boolean>;

/** Which fields release 1.0 found under these headings. */
export function readByFirstRelease({ cells }: BookHeader): FieldsRead {
  const names = cells
    .slice(0, MAX_COLUMNS)
    .map((cell) => foldText(cell.slice(0, 100)))
    .flatMap((text) => [text, text.replace(NOISE, '')])
    .map((text) => text.replace(/[^\p{L}\p{N}]/gu, ''));
  const isRead = (headings: string): boolean =>
    headings.split(/\s+/).some((name) => names.includes(name));
  const { subtitle, author, publisher, year } = HEADINGS;
  return {
    subtitle: isRead(subtitle),
    author: isRead(author),
    publisher: isRead(publisher),
    year: isRead(year),
  };
}
