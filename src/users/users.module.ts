import { Module } from '@nestjs/common';
import { BooksModule } from '../books/books.module.js';
import { Passwords } from './passwords.js';
import { UsersController } from './users.controller.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [BooksModule],
  controllers: [UsersController],
  providers: [UsersService, Passwords],
  exports: [Passwords],
})
export class UsersModule {}
