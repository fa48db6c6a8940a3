import { Module } from '@nestjs/common';
import { BookLists } from './book-lists.js';
import { BooksController } from './books.controller.js';
import { BooksService } from './books.service.js';
import { ExportController } from './export/export.controller.js';
import { ExportService } from './export/export.service.js';
import { ImportController } from './import/import.controller.js';
import { ImportService } from './import/import.service.js';
import { IsbnLookup } from './open-library/isbn-lookup.js';
import { IsbnController } from './open-library/isbn.controller.js';
import { OpenLibraryClient } from './open-library/open-library.client.js';

@Module({
  controllers: [BooksController, IsbnController, ImportController, ExportController],
  providers: [BooksService, BookLists, IsbnLookup, OpenLibraryClient, ImportService, ExportService],
  exports: [BookLists],
})
export class BooksModule {}
