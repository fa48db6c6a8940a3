import { Body, Controller, Delete, Get, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentUser, Light, type Principal, Requires, RequiresAny } from '../access/decorators.js';
import type { Page } from '../core/http/page.js';
import { Id } from '../core/http/params.js';
import { Answers } from '../core/openapi/answers.js';
import { BookLists } from './book-lists.js';
import { Book, BookPage, BookQuery, CreateBook, PatchBook, UpdateBook } from './books.dto.js';
import { BooksService } from './books.service.js';

@ApiTags('Books')
@Controller('api/v1/books')
export class BooksController {
  constructor(
    private readonly books: BooksService,
    private readonly lists: BookLists,
  ) {}

  @Post('create')
  @Requires('books:create')
  @Answers('Add a book to the catalogue', { status: 201, type: Book, errors: ['conflict'] })
  create(@Body() book: CreateBook, @CurrentUser() user: Principal): Promise<Book> {
    return this.books.create(book, user);
  }

  @Get(['findAll', ''])
  @Requires('books:read')
  @Answers('List, filter or search the catalogue', { type: BookPage })
  list(@Query() query: BookQuery): Promise<Page<Book>> {
    return this.lists.list(query);
  }

  @Get('findById/:id')
  @Requires('books:read')
  @Light()
  @Answers('Read a book', { type: Book, errors: ['notFound'] })
  find(@Id() id: string): Promise<Book> {
    return this.books.find(id);
  }

  @Put('update/:id')
  @RequiresAny('books:write:own', 'books:write:any')
  @Answers('Change a book; absent, null and blank fields stay', {
    type: Book,
    errors: ['notFound', 'conflict'],
  })
  update(
    @Id() id: string,
    @Body() changes: UpdateBook,
    @CurrentUser() user: Principal,
  ): Promise<Book> {
    return this.books.update(id, changes, user);
  }

  @Patch('update/:id')
  @RequiresAny('books:write:own', 'books:write:any')
  @Answers('Change a book; null clears a field', { type: Book, errors: ['notFound', 'conflict'] })
  patch(
    @Id() id: string,
    @Body() changes: PatchBook,
    @CurrentUser() user: Principal,
  ): Promise<Book> {
    return this.books.patch(id, changes, user);
  }

  @Delete('delete/:id')
  @RequiresAny('books:write:own', 'books:write:any')
  @Answers('Delete a book', { errors: ['notFound', 'conflict'] })
  remove(@Id() id: string, @CurrentUser() user: Principal): Promise<void> {
    return this.books.remove(id, user);
  }
}
