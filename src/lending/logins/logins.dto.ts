import { ApiProperty } from '@nestjs/swagger';
import { MayBeAbsent, Nullable } from '../../core/http/reply-fields.js';
import { IdsField, MAX_IDS } from '../../core/http/validation/ids-field.js';
import { DryRun } from '../desk/dry-run.js';
import { WithWarnings } from '../desk/warnings.js';
import { LabelField } from '../lending-fields.js';

export const MAX_LOGINS = MAX_IDS;

export class MakeLogins extends DryRun {
  @LabelField({ example: '5B', description: 'A class; or give readerIds' }) group?: string | null;

  @IdsField()
  readerIds?: string[] | null;
}

export class NewPassword extends WithWarnings {
  @ApiProperty({ example: 'ann.lee' }) username!: string;
  @ApiProperty({ example: 'otter-lamp-river-482', description: 'Shown only now' })
  password!: string;
}

class NamedReader {
  @ApiProperty({ format: 'uuid' }) readerId!: string;
  @ApiProperty({ example: 'Ann Lee' }) name!: string;
}

export class ReaderLogin extends NamedReader {
  @Nullable() group!: string | null;
  @ApiProperty({ example: 'ann.lee' }) username!: string;
  @MayBeAbsent('Shown only now, and not in a dry run', { example: 'otter-lamp-river-482' })
  password?: string;
}

export class LeftOutReader extends NamedReader {
  @ApiProperty({ enum: ['hasAccount', 'hasLeft', 'deleted'] }) reason!:
    'hasAccount' | 'hasLeft' | 'deleted';
}

export class ReaderLogins {
  @ApiProperty({ type: [ReaderLogin] }) logins!: ReaderLogin[];
  @ApiProperty({ type: [LeftOutReader] }) leftOut!: LeftOutReader[];
}
