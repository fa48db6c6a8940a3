import { Module } from '@nestjs/common';
import { BooksModule } from '../books/books.module.js';
import { taken } from '../core/database/database-errors.js';
import { Feature } from '../core/features/feature.js';
import { msg } from '../core/languages/phrase.js';
import { LanguagesController } from './languages.controller.js';
import { AccountLanguage1797600000014 } from './migrations/1797600000014-account-language.js';
import { Passwords } from './passwords.js';
import { UserEntity } from './user.entity.js';
import { UsersController } from './users.controller.js';
import { UsersService } from './users.service.js';

@Feature({
  entities: [UserEntity],
  migrations: [AccountLanguage1797600000014],
  permissions: { 'users:read:any': ['ROLE_LIBRARIAN'], 'users:write:any': ['ROLE_ADMIN'] },
  auditActions: ['user.renamed', 'user.deleted'],
  constraints: {
    users_username_unique: taken('username', msg`That username is taken`),
    users_email_unique: taken('email', msg`That e-mail address is taken`),
  },
  tags: { Users: 'Accounts and their collections' },
})
@Module({
  imports: [BooksModule],
  controllers: [UsersController, LanguagesController],
  providers: [UsersService, Passwords],
  exports: [Passwords],
})
export class UsersModule {}
