import type { SruServer } from '../../core/config/isbn-sources.js';
import { fetchBytes } from '../../core/http/fetch-bytes.js';
import { sha256 } from '../../core/text/secrets.js';
import { toIsbn10, toIsbn13 } from '../isbn.js';
import type { Asking, Edition, IsbnSource } from './isbn-source.js';
import { readSruReply } from './read-sru-reply.js';

const MAX_BYTES = 2 * 1024 * 1024;
const MAX_RECORDS = 10;

export function sruAddress({ url, query, version, recordSchema }: SruServer, isbn: string): string {
  const address = new URL(url);
  const parameters = {
    operation: 'searchRetrieve',
    version,
    query: query.replaceAll('{isbn}', isbn),
    maximumRecords: String(MAX_RECORDS),
    ...(recordSchema && { recordSchema }),
  };
  for (const [name, value] of Object.entries(parameters)) address.searchParams.set(name, value);
  return address.href;
}

/** A library catalogue that speaks SRU, and gives MARC 21 or UNIMARC. */
export class SruSource implements IsbnSource {
  readonly key: string;
  readonly name: string;
  readonly pauseMs: number;

  constructor(
    private readonly server: SruServer,
    private readonly thisYear: number,
  ) {
    // A digest, since the address may hold an access token.
    this.key = `sru ${sha256(server.url).slice(0, 16)}`;
    this.name = server.name;
    this.pauseMs = server.pauseMs;
  }

  /** A catalogue may know only one of an ISBN's two forms. */
  async find(isbn: string, { headers, nextTurn }: Asking): Promise<Edition | undefined> {
    const isbn13 = toIsbn13(isbn) ?? isbn;
    const limits = { timeoutMs: this.server.timeoutMs, maxBytes: MAX_BYTES, headers };
    for (const form of new Set([isbn, isbn13, toIsbn10(isbn13) ?? isbn])) {
      if (form !== isbn) await nextTurn();
      const edition = await readSruReply(
        await fetchBytes(sruAddress(this.server, form), limits),
        isbn13,
        this.thisYear,
      );
      if (edition) return edition;
    }
    return undefined;
  }

  serves({ origin }: URL): boolean {
    return origin === new URL(this.server.url).origin;
  }
}
