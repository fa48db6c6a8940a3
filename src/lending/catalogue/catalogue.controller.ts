import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { OptionalUser, Requires, RuledAs } from '../../access/decorators.js';
import type { Principal } from '../../access/principal.js';
import { Compressed } from '../../core/http/compress.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { BookWithSimilar, CataloguePage, CatalogueQuery, Shelves } from './catalogue.dto.js';
import { CatalogueService } from './catalogue.service.js';

@ApiTags('Catalogue')
@RuledAs('GET', 'api/v1/books', 'api/v1/books/findAll')
@Controller('api/v1/catalogue')
export class CatalogueController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get()
  @Requires('books:read')
  @Compressed()
  @Answers('Search or browse books, with their covers, their stock and facets', {
    type: CataloguePage,
    errors: ['notFound'],
  })
  browse(@Query() query: CatalogueQuery, @OptionalUser() user?: Principal): Promise<CataloguePage> {
    return this.catalogue.browse(query, user);
  }

  @Get('shelves')
  @Requires('books:read')
  @Compressed()
  @Answers('Read the new books, the popular ones and the published lists', { type: Shelves })
  shelves(@OptionalUser() user?: Principal): Promise<Shelves> {
    return this.catalogue.shelves(user);
  }

  @Get(':id')
  @Requires('books:read')
  @Answers('Read a book as readers see it, with more like it', {
    type: BookWithSimilar,
    errors: ['notFound'],
  })
  find(@Id() id: string, @OptionalUser() user?: Principal): Promise<BookWithSimilar> {
    return this.catalogue.find(id, user);
  }
}
