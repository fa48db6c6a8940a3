import type { Readable } from 'node:stream';
import { applyDecorators, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import { ChoiceField } from '../../core/http/validation/fields.js';
import { MARC_FORMATS, type MarcFormat } from '../../formats/marc/write-marc.js';

export type ExportFormat = 'csv' | MarcFormat;

const FILES = {
  csv: { type: 'text/csv; charset=utf-8', extension: 'csv' },
  marc: { type: 'application/marc', extension: 'mrc' },
  marcxml: { type: 'application/marcxml+xml', extension: 'xml' },
};

export const FormatField = (): PropertyDecorator =>
  ChoiceField(['csv', ...MARC_FORMATS], {
    optional: true,
    description: 'csv if left out. marc is MARC 21 as ISO 2709',
  });

const AnswersFile = (summary: string, ...types: string[]): MethodDecorator =>
  applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({
      status: 200,
      description: 'Success',
      content: Object.fromEntries(types.map((type) => [type, { schema: { type: 'string' } }])),
    }),
  );

export const AnswersCsv = (summary: string): MethodDecorator => AnswersFile(summary, 'text/csv');

export const AnswersCsvOrMarc = (summary: string): MethodDecorator =>
  AnswersFile(summary, 'text/csv', FILES.marc.type, FILES.marcxml.type);

export const download = (
  file: Readable,
  name: string,
  format: ExportFormat = 'csv',
): StreamableFile =>
  new StreamableFile(file, {
    type: FILES[format].type,
    disposition: `attachment; filename="${name}.${FILES[format].extension}"`,
  });
