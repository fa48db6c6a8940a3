import { Body, Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { SaveShelfList, ShelfList } from './shelf-lists.dto.js';
import { ShelfListsService } from './shelf-lists.service.js';

@ApiTags('Catalogue')
@Controller('api/v1/catalogue/lists')
export class ShelfListsController {
  constructor(private readonly lists: ShelfListsService) {}

  @Get()
  @DeskOnly()
  @Answers("List the library's lists of books, newest first", { type: [ShelfList] })
  all(): Promise<ShelfList[]> {
    return this.lists.all();
  }

  @Post()
  @DeskOnly()
  @Answers('Make a list of books', {
    status: 201,
    type: ShelfList,
    errors: ['notFound', 'conflict'],
  })
  create(@Body() list: SaveShelfList): Promise<ShelfList> {
    return this.lists.create(list);
  }

  @Put(':id')
  @DeskOnly()
  @Answers('Replace a list', { type: ShelfList, errors: ['notFound'] })
  replace(@Id() id: string, @Body() list: SaveShelfList): Promise<ShelfList> {
    return this.lists.replace(id, list);
  }

  @Delete(':id')
  @DeskOnly()
  @Answers('Delete a list', { status: 204, errors: ['notFound'] })
  remove(@Id() id: string): Promise<void> {
    return this.lists.remove(id);
  }
}
