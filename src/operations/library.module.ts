import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { BooksModule } from '../books/books.module.js';
import { Feature } from '../core/features/feature.js';
import { UsersModule } from '../users/users.module.js';
import { BackupsModule } from './backups.module.js';
import { LibraryController } from './library/library.controller.js';
import { LibraryService } from './library/library.service.js';
import { SetupLinks } from './library/setup-links.js';
import { SetupService } from './library/setup.service.js';
import { SetupTokens1797600000028 } from './migrations/1797600000028-setup-tokens.js';

@Feature({
  derivedTables: ['setup_tokens'],
  migrations: [SetupTokens1797600000028],
  auditActions: ['library.changed'],
  tags: { Library: 'Its name and switches, and setting it up' },
})
@Module({
  imports: [BooksModule, AccessModule, BackupsModule, UsersModule],
  controllers: [LibraryController],
  providers: [LibraryService, SetupLinks, SetupService],
})
export class LibraryModule {}
