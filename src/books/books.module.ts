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
import { CoverEntity } from './covers/cover.entity.js';
import { CoversController } from './covers/covers.controller.js';
import { CoversService } from './covers/covers.service.js';
import { ExportController } from './export/export.controller.js';
import { ExportService } from './export/export.service.js';
import { FillJob } from './filling/fill-job.js';
import { FillQueue } from './filling/fill-queue.js';
import { FillController } from './filling/fill.controller.js';
import { FillEntity } from './filling/fill.entity.js';
import { BookImporter } from './import/book-importer.js';
import { ImportController } from './import/import.controller.js';
import { CoverFetcher } from './lookup/cover-fetcher.js';
import { IsbnLookup } from './lookup/isbn-lookup.js';
import { IsbnSources } from './lookup/isbn-sources.js';
import { IsbnController } from './lookup/isbn.controller.js';
import { Catalogue1797600000002 } from './migrations/1797600000002-catalogue.js';
import { StockLimits1797600000004 } from './migrations/1797600000004-stock-limits.js';
import { Details1797600000009 } from './migrations/1797600000009-details.js';
import { WordCounts1797600000010 } from './migrations/1797600000010-word-counts.js';
import { EditedBooks1797600000023 } from './migrations/1797600000023-edited-books.js';
import { IsbnSources1797600000037 } from './migrations/1797600000037-isbn-sources.js';
import { Covers1797600000038 } from './migrations/1797600000038-covers.js';
import { ClearedFields1797600000040 } from './migrations/1797600000040-cleared-fields.js';
import { TidyVocabulary } from './search/tidy-vocabulary.js';

@Feature({
  entities: [BookEntity, CollectionEntryEntity, CoverEntity, FillEntity],
  functions: ['letters_of'],
  derivedTables: ['book_counts', 'book_holdings', 'book_words'],
  migrations: [
    Catalogue1797600000002,
    StockLimits1797600000004,
    Details1797600000009,
    WordCounts1797600000010,
    EditedBooks1797600000023,
    IsbnSources1797600000037,
    Covers1797600000038,
    ClearedFields1797600000040,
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
  tags: { Books: 'The catalogue', Catalogue: 'Browsing, covers and the lists that staff publish' },
})
@Module({
  imports: [ImportsModule],
  controllers: [
    BooksController,
    IsbnController,
    ImportController,
    ExportController,
    CoversController,
    FillController,
  ],
  providers: [
    BooksService,
    BookLists,
    BookQuota,
    TidyVocabulary,
    IsbnLookup,
    IsbnSources,
    CoverFetcher,
    CoversService,
    FillQueue,
    FillJob,
    BookImporter,
    ExportService,
  ],
  exports: [BooksService, BookLists, IsbnSources],
})
export class BooksModule {}
