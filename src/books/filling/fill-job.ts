import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { Clock } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { Job, type JobRun } from '../../core/jobs/job.js';
import { BookEntity } from '../book.entity.js';
import { CoverEntity } from '../covers/cover.entity.js';
import { CoverFetcher } from '../lookup/cover-fetcher.js';
import { fillGaps, hasSameName } from '../lookup/fill-gaps.js';
import type { Edition } from '../lookup/isbn-source.js';
import { IsbnSources } from '../lookup/isbn-sources.js';
import { FillEntity, type FillState } from './fill.entity.js';

const MAX_FAILURES = 3;
const RETRY_MS = 600_000;

/** Asks about one book at a time, so that a person's look-up is never more than one turn behind. */
@Injectable()
export class FillJob {
  constructor(
    private readonly database: Database,
    private readonly sources: IsbnSources,
    private readonly covers: CoverFetcher,
    private readonly clock: Clock,
  ) {}

  @Job({ name: 'books.fill', everySeconds: 10 })
  async run({ signal }: JobRun): Promise<void> {
    const { manager } = this.database;
    while (!signal.aborted) {
      const now = this.clock.now();
      const next = await manager.findOne(FillEntity, {
        where: { state: 'waiting', dueAt: LessThanOrEqual(new Date(now)) },
        order: { dueAt: 'ASC' },
      });
      if (!next) return;
      const failures = next.failures + 1;
      // Put off first, so that a book on which this breaks does not hold up the others.
      await manager.update(FillEntity, next.bookId, { failures, dueAt: new Date(now + RETRY_MS) });
      const state = failures > MAX_FAILURES ? 'failed' : await this.fill(next.bookId, signal);
      if (state !== 'failed' || failures >= MAX_FAILURES)
        await manager.update(FillEntity, next.bookId, { state });
    }
  }

  private async fill(id: string, signal: AbortSignal): Promise<FillState> {
    const { manager } = this.database;
    const sources = await this.sources.inOrder();
    const outcomes = new Set<FillState>();
    const tried = new Set<string>();
    const fetchCover = async (image?: string | null): Promise<void> => {
      if (!image || tried.has(image)) return;
      tried.add(image);
      const outcome = await this.covers.fetch(id, image, sources);
      if (outcome !== 'none') outcomes.add(outcome === 'stored' ? 'filled' : 'failed');
    };

    await fetchCover((await manager.findOneBy(BookEntity, { id }))?.image);
    for (const source of sources) {
      if (signal.aborted) return 'failed';
      const book = await manager.findOneBy(BookEntity, { id });
      const { description, subjects } = book?.details ?? {};
      if (
        !book?.isbn13 ||
        (description && subjects && (await manager.existsBy(CoverEntity, { bookId: id })))
      )
        break;
      const edition = await this.sources
        .ask(source, book.isbn13, { isThorough: !description })
        .catch(() => void outcomes.add('failed'));
      if (!edition) continue;
      const outcome = await this.take(book, edition);
      outcomes.add(outcome);
      if (outcome !== 'otherBook') await fetchCover(edition.image);
    }
    return (
      (['filled', 'failed', 'otherBook'] as const).find((state) => outcomes.has(state)) ??
      'nothingFound'
    );
  }

  /** The book is read again, since a person may have typed while the source was asked. */
  private take({ id, isbn13 }: BookEntity, edition: Edition): Promise<FillState> {
    return this.database.transaction(async (tx) => {
      const book = await tx.findOne(BookEntity, {
        where: { id },
        lock: { mode: 'for_no_key_update' },
      });
      if (book?.isbn13 !== isbn13 || !hasSameName(book, edition)) return 'otherBook';
      return (await fillGaps(tx, book, edition)) ? 'filled' : 'nothingFound';
    });
  }
}
