import { ApiProperty } from '@nestjs/swagger';
import { MayBeAbsent, Nullable, Whole } from '../core/http/reply-fields.js';
import { BooleanField, TextField } from '../core/http/validation/fields.js';
import type { Phrase } from '../core/languages/phrase.js';
import { ColumnReport, ImportQuestion } from './columns.dto.js';

export class ImportQuery {
  @BooleanField({ optional: true, description: 'Reports what would happen, and saves nothing' })
  dryRun?: boolean | null;

  @TextField({
    optional: true,
    max: 2000,
    description:
      'Names the column of a field by letter, number or heading, as in title:B,author:Verfasser, or in MARC by field and subfield, as in barcode:949i. ignore:C leaves a column unread',
  })
  columns?: string | null;

  @TextField({
    optional: true,
    max: 40,
    description: 'Of a text file, such as windows-1251 or gbk. Detected if left out',
  })
  encoding?: string | null;

  @TextField({
    optional: true,
    max: 200,
    description:
      "A workbook's sheet, by its name or its number. The first with a header if left out",
  })
  sheet?: string | null;

  @BooleanField({
    optional: true,
    description:
      'In a dry run, a file that lacks a needed column gets a report on its columns, and is not refused',
  })
  askColumns?: boolean | null;
}

export class ImportField {
  @ApiProperty({ example: 'readers' }) kind!: string;
  @ApiProperty({ example: 'group', description: 'For the option columns' }) name!: string;
  @ApiProperty({ type: String, example: 'Class' }) label!: Phrase;
  @ApiProperty({
    type: [String],
    example: ['group', 'class'],
    description: 'By which its column is known, best first',
  })
  headings!: string[];
}

export class ImportProblem {
  @Whole('Where the row starts, counting from 1. In MARC, the number of the record') line!: number;
  @ApiProperty({ enum: ['warning', 'error'] }) level!: 'warning' | 'error';
  @ApiProperty({ type: String }) message!: Phrase;
  @Whole('Of a group of like warnings: how many it stands for', { required: false }) count?: number;
  @MayBeAbsent('The first 1,000 lines of that group', { type: 'array', items: { type: 'integer' } })
  lines?: number[];
  @MayBeAbsent('Of a warning that somebody should answer before the file is saved', {
    type: ImportQuestion,
  })
  question?: ImportQuestion;
}

class MatchedRecord {
  @Nullable({ format: 'uuid', description: 'Null for an earlier row, in a dry run' })
  id!: string | null;
  @ApiProperty() label!: string;
  @Nullable({ type: 'integer', description: 'If it is an earlier row of the file' })
  line!: number | null;
}

export class DroppedRow {
  @Whole() line!: number;
  @ApiProperty({ description: 'Its title, barcode or card' }) label!: string;
  @ApiProperty() matched!: MatchedRecord;
}

export class ImportReport {
  @ApiProperty({ description: 'If true, nothing was saved' }) dryRun!: boolean;
  @Nullable({ format: 'uuid', description: 'For DELETE /imports/{id}; null in a dry run' })
  importId!: string | null;
  @Whole('created + duplicates + rejected') rows!: number;
  @Whole() created!: number;
  @Whole() duplicates!: number;
  @Whole() rejected!: number;

  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'string' },
    description: 'For each field, the headings that fed it',
    example: { title: 'Title', isbn: 'ISBN13, ISBN' },
  })
  columns!: Record<string, string>;

  @ApiProperty({
    type: [String],
    description: 'The headings that fed no field',
    example: ['Shelf'],
  })
  unusedColumns!: string[];

  @ApiProperty({
    type: [ColumnReport],
    description: 'Each column, read or not, with what it holds',
  })
  fileColumns!: ColumnReport[];

  @MayBeAbsent('The system whose kind of file this is', { example: 'Koha patrons' })
  layout?: string;

  @ApiProperty({
    type: [ImportProblem],
    description:
      'The first 1,000, then one entry that counts the rest. Past ten like warnings, one entry stands for the others',
  })
  problems!: ImportProblem[];

  @ApiProperty({
    type: [DroppedRow],
    description: 'The first 1,000 duplicates, each with what it matched',
  })
  dropped!: DroppedRow[];

  @MayBeAbsent('Absent for a workbook', { example: 'UTF-8' }) encoding?: string;
  @MayBeAbsent('Of a workbook: the sheet that was read') sheet?: string;
  @MayBeAbsent('Of a workbook: its visible sheets that have rows', { type: [String] })
  sheets?: string[];

  @ApiProperty({
    type: 'array',
    items: { type: 'object', additionalProperties: true },
    required: false,
    description:
      'In a dry run: the first ten new records as they would be saved, each with its line',
  })
  preview?: object[];
}
