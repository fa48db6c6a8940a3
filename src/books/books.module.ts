import { Module } from '@nestjs/common';
import { taken } from '../core/database/database-errors.js';
import { fail, msg } from '../core/errors/api-error.js';
import { Feature } from '../core/features/feature.js';
import { ImportsModule } from '../imports/imports.module.js';
import { BookLists } from './book-lists.js';
import { BookQuota } from './book-quota.js';
import { BookEntity, CollectionEntryEntity } from './book.entity.js';
import { BooksController } from './books.controller.js';
import { BooksService } from './books.service.js';
import { ExportController } from './export/export.controller.js';
import { ExportService } from './export/export.service.js';
import { BookImporter } from './import/book-importer.js';
import { ImportController } from './import/import.controller.js';
import { Catalogue1797600000002 } from './migrations/1797600000002-catalogue.js';
import { StockLimits1797600000004 } from './migrations/1797600000004-stock-limits.js';
import { Details1797600000009 } from './migrations/1797600000009-details.js';
import { WordCounts1797600000010 } from './migrations/1797600000010-word-counts.js';
import { EditedBooks1797600000023 } from './migrations/1797600000023-edited-books.js';
import { IsbnLookup } from './open-library/isbn-lookup.js';
import { IsbnController } from './open-library/isbn.controller.js';
import { OpenLibraryClient } from './open-library/open-library.client.js';
import { TidyVocabulary } from './search/tidy-vocabulary.js';

@Feature({
  entities: [BookEntity, CollectionEntryEntity],
  functions: ['letters_of'],
  derivedTables: ['book_counts', 'book_holdings', 'book_words'],
  migrations: [
    Catalogue1797600000002,
    StockLimits1797600000004,
    Details1797600000009,
    WordCounts1797600000010,
    EditedBooks1797600000023,
  ],
  permissions: {
    'books:read': ['ROLE_USER', 'ROLE_LIBRARIAN'],
    'books:create': ['ROLE_USER', 'ROLE_LIBRARIAN'],
    'books:write:own': ['ROLE_USER', 'ROLE_LIBRARIAN'],
    'books:import': ['ROLE_USER', 'ROLE_LIBRARIAN'],
    'books:write:any': ['ROLE_LIBRARIAN'],
    'books:import:bulk': ['ROLE_LIBRARIAN'],
  },
  constraints: {
    books_isbn_unique: taken('isbn', msg`A book with that ISBN is in the catalogue`),
    collection_entries_pkey: taken('bookId', msg`That book is in the collection already`),
    collection_entries_book_fk: () => fail.notFound`There is no such book`,
    collection_entries_user_fk: () => fail.notFound`There is no such user`,
  },
  tags: { Books: 'The catalogue' },
})
@Module({
  imports: [ImportsModule],
  controllers: [BooksController, IsbnController, ImportController, ExportController],
  providers: [
    BooksService,
    BookLists,
    BookQuota,
    TidyVocabulary,
    IsbnLookup,
    OpenLibraryClient,
    BookImporter,
    ExportService,
  ],
  exports: [BooksService, BookLists],
})
export class BooksModule {}
