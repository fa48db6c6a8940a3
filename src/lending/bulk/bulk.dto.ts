import { ApiProperty, IntersectionType, PickType } from '@nestjs/swagger';
import { Nullable, Whole } from '../../core/http/reply-fields.js';
import { IdsField } from '../../core/http/validation/ids-field.js';
import { DryRun } from '../desk/dry-run.js';
import { ChangeCopy } from '../records/copies.dto.js';
import { ReaderDetails } from '../records/readers.dto.js';

export class ChangeReaders extends IntersectionType(
  DryRun,
  PickType(ReaderDetails, ['group', 'category', 'expiresOn', 'blocked']),
) {
  @IdsField({ optional: false }) readerIds!: string[];
}

export class ChangeCopies extends IntersectionType(
  DryRun,
  PickType(ChangeCopy, ['callNumber', 'location', 'type', 'price', 'state']),
) {
  @IdsField({ optional: false }) copyIds!: string[];
}

const REASONS = ['deleted', 'hasLeft', 'onLoan', 'lost'] as const;

export class LeftOutRecord {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @Nullable({ description: 'Its name or barcode' }) label!: string | null;
  @ApiProperty({ enum: REASONS }) reason!: (typeof REASONS)[number];
}

export class ChangedRecords {
  @Whole() changed!: number;
  @ApiProperty({ type: [LeftOutRecord] }) leftOut!: LeftOutRecord[];
}
