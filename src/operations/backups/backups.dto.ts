import { ApiProperty, PickType } from '@nestjs/swagger';
import { OtpField } from '../../auth/totp/totp.dto.js';
import { Nullable } from '../../core/http/reply-fields.js';
import type { Phrase } from '../../core/languages/phrase.js';
import { PasswordField } from '../../users/user-fields.js';

export class Backup {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() at!: Date;
  @Nullable({ type: 'integer', description: 'Null if there is no file' }) bytes!: number | null;
  @ApiProperty({ description: 'A trial restore gave the same data' }) verified!: boolean;
  @Nullable({ description: 'Why it failed, or is not proved' }) reason!: Phrase | null;
  @ApiProperty({ type: [String], description: 'Tables in the database that no feature declares' })
  leftOut!: string[];
}

export class LastBackup extends PickType(Backup, ['at', 'verified']) {}

export class DownloadBackup {
  @PasswordField() password!: string;
  @OtpField({ optional: true, example: '' }) otp?: string | null;
}
