import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { can, type Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { prepared } from '../../core/database/sql.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { readBounded } from '../../core/http/body.js';
import { msg } from '../../core/languages/phrase.js';
import { BookEntity } from '../book.entity.js';
import { lockForChange } from '../books.service.js';
import { CoverEntity } from './cover.entity.js';
import { type Cover, MAX_PICTURE_BYTES, toCover } from './to-cover.js';

const MAX_OWN_COVERS = 500;
const MAX_UPLOADS = 8;
const MAX_OWN_UPLOADS = 2;
const UPLOAD_MS = 60_000;

/** It changes with the picture, so a browser may keep what it finds there. */
export const coverPath = (bookId: string, digest: string): string =>
  `/api/v1/books/${bookId}/cover?v=${digest}`;

const tooLarge = (): ApiError =>
  fail.tooLarge`The picture must be at most ${MAX_PICTURE_BYTES / 1024 / 1024} MiB`;

async function receive(upload: IncomingMessage): Promise<Buffer> {
  if (Number(upload.headers['content-length']) > MAX_PICTURE_BYTES) throw tooLarge();
  // Its sender may have gone while it waited, and then no event would come.
  if (upload.destroyed) throw fail.unreadable`The body was cut off`;
  const timer = setTimeout(() => upload.destroy(new Error('The upload took too long')), UPLOAD_MS);
  const bytes = await readBounded(upload, MAX_PICTURE_BYTES, tooLarge);
  clearTimeout(timer);
  if (bytes instanceof ApiError) throw bytes;
  return bytes;
}

@Injectable()
export class CoversService {
  /** The account of each upload that is being read, and so held in memory. */
  private readonly uploading: string[] = [];

  constructor(private readonly database: Database) {}

  async find(bookId: string): Promise<Cover> {
    const cover = await prepared<Cover>`
      SELECT image, digest /* not null: image, digest */ FROM covers WHERE book_id = ${bookId} AND image IS NOT NULL`.first(
      this.database,
    );
    if (!cover) throw fail.notFound`That book has no cover`;
    return cover;
  }

  async replace(bookId: string, upload: IncomingMessage, user: Principal): Promise<string> {
    // Before any work on the picture, and again after.
    await this.database.transaction((tx) => lockForChange(tx, bookId, user));
    const cover = await this.inSlot(user, async () => toCover(await receive(upload)));
    await this.store(bookId, cover, user);
    return coverPath(bookId, cover.digest);
  }

  remove(bookId: string, user: Principal): Promise<void> {
    return this.store(bookId, null, user);
  }

  private async inSlot<T>({ id }: Principal, work: () => Promise<T>): Promise<T> {
    const { uploading } = this;
    if (
      uploading.length >= MAX_UPLOADS ||
      uploading.filter((other) => other === id).length >= MAX_OWN_UPLOADS
    )
      throw new ApiError(
        'unavailable',
        msg`Too many pictures are being sent; try again in a moment`,
        { retryAfterSeconds: 1 },
      );
    uploading.push(id);
    try {
      return await work();
    } finally {
      uploading.splice(uploading.indexOf(id), 1);
    }
  }

  private store(bookId: string, cover: Cover | null, user: Principal): Promise<void> {
    const uploadedBy = cover && !can(user, 'books:write:any') ? user.id : null;
    return this.database.transaction(async (tx) => {
      await lockForChange(tx, bookId, user);
      await tx.upsert(CoverEntity, { bookId, image: null, digest: null, ...cover, uploadedBy }, [
        'bookId',
      ]);
      await tx.update(BookEntity, bookId, { isEdited: true });
      if (!uploadedBy) return;
      await lock(tx, `covers ${uploadedBy}`);
      if ((await tx.countBy(CoverEntity, { uploadedBy })) > MAX_OWN_COVERS)
        throw fail.conflict`An account may add at most ${MAX_OWN_COVERS} covers; remove some of yours`;
    });
  }
}
