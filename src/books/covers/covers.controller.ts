import { Controller, Delete, Get, Put, Query, Req, Res, StreamableFile } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOperation,
  ApiProperty,
  ApiResponse,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CurrentUser, Requires, RequiresAny, RuledAs } from '../../access/decorators.js';
import type { Principal } from '../../access/principal.js';
import { AcceptsUpload } from '../../core/http/body.js';
import { Id } from '../../core/http/params.js';
import { TextField } from '../../core/http/validation/fields.js';
import { Answers, MayFail } from '../../core/openapi/answers.js';
import { CoversService } from './covers.service.js';

const BINARY = { schema: { type: 'string', format: 'binary' } };

class CoverQuery {
  @TextField({
    max: 64,
    optional: true,
    description: "As in a book's `cover`. With it, the picture may be kept for good",
  })
  v?: string | null;
}

class StoredCover {
  @ApiProperty({ description: 'Its path' }) cover!: string;
}

@ApiTags('Catalogue')
@Controller('api/v1/books')
export class CoversController {
  constructor(private readonly covers: CoversService) {}

  @Get(':id/cover')
  @Requires('books:read')
  @RuledAs('GET', 'api/v1/books/findById/:id')
  @ApiOperation({ summary: "Read a book's cover" })
  @ApiResponse({
    status: 200,
    description: 'At most 400 × 600 pixels',
    content: { 'image/webp': BINARY },
  })
  @ApiResponse({ status: 304, description: 'If-None-Match names this picture' })
  @MayFail('notFound')
  async find(
    @Id() id: string,
    @Query() { v }: CoverQuery,
    @Req() { headers }: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    const { image, digest } = await this.covers.find(id);
    const etag = `"${digest}"`;
    reply.headers({
      etag,
      'cache-control': `private, ${v === digest ? 'max-age=31536000, immutable' : 'no-cache'}`,
    });
    if (!headers['if-none-match']?.includes(etag))
      return new StreamableFile(image, { type: 'image/webp' });
    reply.status(304);
    return undefined;
  }

  @Put(':id/cover')
  @RequiresAny('books:write:own', 'books:write:any')
  @RuledAs('PUT', 'api/v1/books/update/:id')
  @AcceptsUpload()
  @ApiConsumes('image/jpeg', 'image/png', 'image/webp')
  @ApiBody(BINARY)
  @Answers("Set a book's cover", {
    type: StoredCover,
    errors: ['notFound', 'conflict'],
    description:
      'The body is the picture, of at most 10 MiB and 25 megapixels, or 13 if it is progressive or interlaced. It is stored small, and without its metadata.',
  })
  async replace(
    @Id() id: string,
    @Req() { raw }: FastifyRequest,
    @CurrentUser() user: Principal,
  ): Promise<StoredCover> {
    return { cover: await this.covers.replace(id, raw, user) };
  }

  @Delete(':id/cover')
  @RequiresAny('books:write:own', 'books:write:any')
  @RuledAs('PUT', 'api/v1/books/update/:id')
  @Answers("Remove a book's cover", {
    status: 204,
    errors: ['notFound'],
    description: 'None is fetched for it afterwards.',
  })
  remove(@Id() id: string, @CurrentUser() user: Principal): Promise<void> {
    return this.covers.remove(id, user);
  }
}
