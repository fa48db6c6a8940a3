import { ApiProperty } from '@nestjs/swagger';
import { MayBeAbsent, Nullable } from '../../core/http/reply-fields.js';
import { BooleanField, ListField, UUID } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import { WithWarnings } from '../desk/warnings.js';
import { LabelField } from '../lending-fields.js';

export const MAX_LOGINS = 1000;

export class DryRun {
  @BooleanField({ optional: true, example: false, description: 'Reports, and saves nothing' })
  dryRun?: boolean | null;
}

export class MakeLogins extends DryRun {
  @LabelField({ example: '5B', description: 'A class; or give readerIds' }) group?: string | null;

  @ListField({
    optional: true,
    max: MAX_LOGINS,
    items: { format: 'uuid' },
    accepts: (id) => UUID.test(id),
    of: msg`reader ids`,
    example: [],
  })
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
  @ApiProperty({ enum: ['hasAccount', 'deleted'] }) reason!: 'hasAccount' | 'deleted';
}

export class ReaderLogins {
  @ApiProperty({ type: [ReaderLogin] }) logins!: ReaderLogin[];
  @ApiProperty({ type: [LeftOutReader] }) leftOut!: LeftOutReader[];
}
