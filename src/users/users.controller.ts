import { Body, Controller, Delete, Get, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Authenticated,
  BeforeEnrolment,
  CurrentCaller,
  CurrentUser,
  OpenToKeys,
  OptionalUser,
  Sensitive,
} from '../access/decorators.js';
import type { Caller, Principal } from '../access/principal.js';
import { BookLists } from '../books/book-lists.js';
import { Book, BookPage } from '../books/books.dto.js';
import { type Page, PageOf, PageQuery } from '../core/http/page.js';
import { Id } from '../core/http/params.js';
import { Answers } from '../core/openapi/answers.js';
import { LoggedUser, UpdateUser, User } from './users.dto.js';
import { UsersService } from './users.service.js';

@ApiTags('Users')
@Controller('api/v1/users')
export class UsersController {
  constructor(
    private readonly users: UsersService,
    private readonly books: BookLists,
  ) {}

  @Get('logged')
  @BeforeEnrolment()
  @Authenticated()
  @OpenToKeys()
  @Answers('Read your own account', { type: LoggedUser })
  logged(@CurrentUser() caller: Principal): Promise<LoggedUser> {
    return this.users.logged(caller);
  }

  @Get('findAll')
  @Authenticated()
  @OpenToKeys('users:read:any')
  @Answers('List the users', {
    type: PageOf(User),
    description: "Others' birthDate and bookIds need users:read:any.",
  })
  list(@Query() query: PageQuery, @OptionalUser() caller?: Principal): Promise<Page<User>> {
    return this.users.list(query, caller);
  }

  @Get('findById/:id')
  @Authenticated()
  @OpenToKeys('users:read:any')
  @Answers('Read a user', { type: User, errors: ['notFound'] })
  find(@Id() id: string, @OptionalUser() caller?: Principal): Promise<User> {
    return this.users.find(id, caller);
  }

  @Put('update/:id')
  @Authenticated()
  @OpenToKeys('users:write:any')
  @Answers('Change a user; absent, null and blank fields stay', {
    type: User,
    errors: ['notFound', 'conflict'],
  })
  update(
    @Id() id: string,
    @Body() changes: UpdateUser,
    @CurrentCaller() caller: Caller,
  ): Promise<User> {
    return this.users.update(id, changes, caller);
  }

  @Delete('delete/:id')
  @Sensitive()
  @Authenticated()
  @OpenToKeys('users:write:any')
  @Answers('Delete an account with its logins and collection; its books stay', {
    errors: ['notFound', 'conflict'],
  })
  remove(@Id() id: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.users.remove(id, caller);
  }

  @Get(':userId/books')
  @Authenticated()
  @OpenToKeys('users:read:any')
  @Answers('List the books in a collection', { type: BookPage, errors: ['notFound'] })
  async listBooks(
    @Id('userId') id: string,
    @Query() query: PageQuery,
    @CurrentUser() caller: Principal,
  ): Promise<Page<Book>> {
    await this.users.demandReadable(id, caller);
    return this.books.filtered({ collectedBy: id }, query);
  }

  @Post(':userId/books/:bookId')
  @Authenticated()
  @OpenToKeys('users:write:any')
  @Answers('Add a book to a collection', { type: User, errors: ['notFound', 'conflict'] })
  addBook(
    @Id('userId') id: string,
    @Id('bookId') bookId: string,
    @CurrentUser() caller: Principal,
  ): Promise<User> {
    return this.users.addBook(id, bookId, caller);
  }

  @Delete(':userId/books/:bookId')
  @Authenticated()
  @OpenToKeys('users:write:any')
  @Answers('Take a book out of a collection', { type: User, errors: ['notFound'] })
  removeBook(
    @Id('userId') id: string,
    @Id('bookId') bookId: string,
    @CurrentUser() caller: Principal,
  ): Promise<User> {
    return this.users.removeBook(id, bookId, caller);
  }
}
