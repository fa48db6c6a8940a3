import { Injectable } from '@nestjs/common';
import { Clock } from '../../core/clock.js';
import { sourceNamed } from '../../core/config/isbn-sources.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { ApiError } from '../../core/errors/api-error.js';
import { reasonOf } from '../../core/errors/operator-error.js';
import { msg } from '../../core/languages/phrase.js';
import { readLibrary } from '../../core/library/library-record.js';
import { Log } from '../../core/logging/log.js';
import { VERSION } from '../../core/version.js';
import type { Edition, IsbnSource } from './isbn-source.js';
import { OpenLibrary } from './open-library.js';
import { waitForTurn } from './pace.js';
import { SruSource } from './sru-source.js';

/** The sources that the library has chosen, and the way in which all of them are asked. */
@Injectable()
export class IsbnSources {
  readonly headers: Record<string, string>;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {
    const { contact } = settings.openLibrary;
    this.headers = { 'user-agent': `library-api/${VERSION}${contact ? ` (${contact})` : ''}` };
  }

  async inOrder(): Promise<IsbnSource[]> {
    const { url, contact } = this.settings.openLibrary;
    const chosen =
      this.settings.isbnSources ??
      (await readLibrary(this.database.manager)).isbnSources.flatMap(
        (name) => sourceNamed(name) ?? [],
      );
    const thisYear = new Date(this.clock.now()).getUTCFullYear();
    return chosen.flatMap((choice): IsbnSource[] => {
      if (choice !== 'openlibrary') return [new SruSource(choice, thisYear)];
      return url ? [new OpenLibrary(url, contact !== undefined)] : [];
    });
  }

  /** `isStillWanted` is asked once the turn has come. */
  async ask(
    source: IsbnSource,
    isbn: string,
    { isThorough, isStillWanted }: { isThorough?: boolean; isStillWanted?: () => Promise<boolean> },
  ): Promise<Edition | undefined> {
    const nextTurn = (): Promise<void> => waitForTurn(this.database, source);
    await nextTurn();
    if (isStillWanted && !(await isStillWanted())) return undefined;
    try {
      return await source.find(isbn, { headers: this.headers, nextTurn, isThorough });
    } catch (cause) {
      if (cause instanceof ApiError) throw cause;
      // The next source may have the book, and then no reply tells of this.
      this.log.write.warn(
        { source: source.name, reason: reasonOf(cause) },
        'An ISBN source failed',
      );
      throw new ApiError(
        'upstreamFailed',
        msg`${source.name} gave no usable answer; try again later`,
      );
    }
  }
}
