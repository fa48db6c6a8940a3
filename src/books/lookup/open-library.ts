import { fetchJson } from '../../core/http/fetch-json.js';
import { isJsonObject, type JsonObject } from '../../core/text/json.js';
import { type BookDetails, toDetails } from '../book-details.js';
import type { Asking, Edition, IsbnSource } from './isbn-source.js';
import { detailsOf, toEdition } from './to-edition.js';

const LIMITS = { timeoutMs: 5000, maxBytes: 1024 * 1024 };
const HOME = 'https://openlibrary.org';
const COVERS = /^https?:\/\/covers\.openlibrary\.org$/;
// Its older covers are kept at the Internet Archive, where anyone else can put a file too.
const ARCHIVE = /^https:\/\/((ia|dn)\d+\.[a-z]{2}\.)?archive\.org$/;

export class OpenLibrary implements IsbnSource {
  readonly key = 'open-library';
  readonly name = 'Open Library';
  readonly pauseMs: number;

  constructor(
    private readonly url: string,
    hasContact: boolean,
  ) {
    // It asks for at most 1 request a second, or 3 with a contact.
    this.pauseMs = hasContact ? 350 : 1050;
  }

  async find(isbn: string, asking: Asking): Promise<Edition | undefined> {
    const record = await this.recordOf(isbn, 'data', asking);
    const edition = record && toEdition(record);
    if (edition && asking.isThorough && !edition.details?.description)
      edition.details = toDetails(
        Object.assign({}, await this.moreDetails(isbn, asking), edition.details),
      );
    return edition;
  }

  serves({ origin }: URL, isRedirected: boolean): boolean {
    if (origin === new URL(this.url).origin) return true;
    return this.url === HOME && (COVERS.test(origin) || (isRedirected && ARCHIVE.test(origin)));
  }

  /** The description is in the edition's full record or, more often, in that of its work. */
  private async moreDetails(isbn: string, asking: Asking): Promise<BookDetails | null> {
    await asking.nextTurn();
    const full = (await this.recordOf(isbn, 'details', asking))?.details;
    if (!isJsonObject(full)) return null;
    const own = detailsOf(full);
    const [work] = Array.isArray(full.works) ? (full.works as unknown[]) : [];
    const key = isJsonObject(work) && typeof work.key === 'string' ? work.key : '';
    if (own?.description || !/^\/works\/OL\d+W$/.test(key)) return own;
    await asking.nextTurn();
    return Object.assign({}, detailsOf(await this.read(`${key}.json`, asking)), own);
  }

  /** An unknown ISBN is 200 with {}. A 404 is a failure of the service, like any other status. */
  private async recordOf(
    isbn: string,
    form: 'data' | 'details',
    asking: Asking,
  ): Promise<JsonObject | undefined> {
    const record = (await this.read(`/api/books.json?bibkeys=ISBN:${isbn}&jscmd=${form}`, asking))[
      `ISBN:${isbn}`
    ];
    return isJsonObject(record) ? record : undefined;
  }

  private async read(path: string, { headers }: Asking): Promise<JsonObject> {
    const reply = await fetchJson(this.url + path, { ...LIMITS, headers });
    if (!isJsonObject(reply)) throw new Error('The answer is not a JSON object');
    return reply;
  }
}
