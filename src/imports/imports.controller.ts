import { Controller, Delete, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Authenticated, CurrentCaller, CurrentUser } from '../access/decorators.js';
import type { Caller, Principal } from '../access/principal.js';
import { type Page, PageOf, PageQuery } from '../core/http/page.js';
import { Id } from '../core/http/params.js';
import { Translated } from '../core/http/translate-reply.js';
import { Answers } from '../core/openapi/answers.js';
import { listOf } from '../formats/tables/vocabulary.js';
import { ImportField } from './import.dto.js';
import { Importers } from './importer.js';
import { ImportRecord, UndoReport } from './undo.dto.js';
import { UndoService } from './undo.service.js';

@ApiTags('Imports')
@Controller('api/v1/imports')
export class ImportsController {
  constructor(
    private readonly imports: UndoService,
    private readonly importers: Importers,
  ) {}

  @Get()
  @Authenticated()
  @Answers("List your imports, newest first; staff see everybody's", { type: PageOf(ImportRecord) })
  list(@Query() query: PageQuery, @CurrentUser() user: Principal): Promise<Page<ImportRecord>> {
    return this.imports.list(query, user);
  }

  @Get('fields')
  @Translated()
  @Authenticated()
  @Answers('List the fields that a column can feed, for each kind of import', {
    type: [ImportField],
  })
  fields(): ImportField[] {
    return this.importers.all.flatMap(({ kind, vocabulary }) =>
      Object.entries(vocabulary.fields).map(([name, { label, headings }]) => ({
        kind,
        name,
        label,
        headings: listOf(headings),
      })),
    );
  }

  @Delete(':id')
  @Translated()
  @Authenticated()
  @Answers(
    'Take back what an import created or changed, except what has been edited or used since',
    {
      type: UndoReport,
      errors: ['notFound'],
    },
  )
  undo(@Id() id: string, @CurrentCaller() caller: Caller): Promise<UndoReport> {
    return this.imports.undo(id, caller);
  }
}
