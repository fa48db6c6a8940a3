import { Injectable } from '@nestjs/common';
import { type EntityManager, Not } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { can, demand, type Principal } from '../access/principal.js';
import { Database } from '../core/database/database.js';
import { prepared, sql } from '../core/database/sql.js';
import { fail, msg } from '../core/errors/api-error.js';
import { toDetails } from './book-details.js';
import { keysOf } from './book-keys.js';
import { BookQuota } from './book-quota.js';
import { BOOK_COLUMNS, type BookRow } from './book-selection.js';
import { BookEntity, CollectionEntryEntity } from './book.entity.js';
import {
  type Book,
  type CreateBook,
  type PatchBook,
  toBook,
  type UpdateBook,
} from './books.dto.js';
import { clearedByEdit } from './cleared-fields.js';
import { toIsbn13, withoutInvisibles } from './isbn.js';

export async function lockForChange(
  tx: EntityManager,
  id: string,
  user: Principal,
): Promise<BookEntity> {
  const book = await tx.findOne(BookEntity, { where: { id }, lock: { mode: 'pessimistic_write' } });
  if (!book) throw fail.notFound`There is no such book`;
  if (book.createdBy !== user.id)
    demand(
      user,
      'books:write:any',
      msg`Changing someone else's book, or one that the library stocks,`,
    );
  return book;
}

const withoutNulls = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));

@Injectable()
export class BooksService {
  private readonly read;

  constructor(
    private readonly database: Database,
    private readonly quota: BookQuota,
  ) {
    this.read = database.batchedRead(
      (ids) => prepared<BookRow>`SELECT ${BOOK_COLUMNS} FROM books WHERE id = ANY(${ids})`,
    );
  }

  async find(id: string): Promise<Book> {
    const book = await this.read(id);
    if (!book) throw fail.notFound`There is no such book`;
    return toBook(book);
  }

  async withIsbn(isbn: string): Promise<Book | null> {
    const book = await sql<BookRow>`SELECT ${BOOK_COLUMNS}
        FROM books WHERE isbn13 = ${toIsbn13(isbn)}`.first(this.database);
    return book ? toBook(book) : null;
  }

  async create(fields: CreateBook, user: Principal): Promise<Book> {
    const book = toBook(Object.assign(fields, { id: uuid(), details: toDetails(fields.details) }));
    book.isbn &&= withoutInvisibles(book.isbn).trim();
    await this.database.transaction(async (tx) => {
      await tx.insert(BookEntity, Object.assign({ createdBy: user.id }, book, keysOf(book)));
      await this.quota.enforce(tx, user);
    });
    return book;
  }

  /** Null and blank fields stay as they were. */
  update(id: string, fields: UpdateBook, user: Principal): Promise<Book> {
    return this.patch(
      id,
      { ...withoutNulls(fields), details: toDetails(fields.details) ?? undefined },
      user,
    );
  }

  patch(id: string, { details: given, ...changes }: PatchBook, user: Principal): Promise<Book> {
    changes.isbn &&= withoutInvisibles(changes.isbn).trim();
    return this.database.transaction(async (tx) => {
      const before = await lockForChange(tx, id, user);
      const details = given === null ? null : toDetails(Object.assign({}, before.details, given));
      const book = toBook(Object.assign({}, before, changes, { details }));
      const outdated = {
        ...(book.author !== before.author && { authors: null }),
        ...(book.publisher !== before.publisher && { publishers: null }),
        ...(book.year !== before.year && { publishDate: null }),
      };
      await tx.update(BookEntity, id, {
        ...changes,
        details,
        ...outdated,
        ...keysOf(book),
        isEdited: true,
        clearedFields: clearedByEdit(before, book),
      });
      return book;
    });
  }

  remove(id: string, user: Principal): Promise<void> {
    return this.database.transaction(async (tx) => {
      // The lock also keeps anyone from collecting the book between this check and the delete.
      await lockForChange(tx, id, user);
      if (
        !can(user, 'books:write:any') &&
        (await tx.existsBy(CollectionEntryEntity, { bookId: id, userId: Not(user.id) }))
      ) {
        throw fail.conflict`The book is in someone else's collection; a librarian can delete it`;
      }
      await tx.delete(BookEntity, id);
    });
  }
}
