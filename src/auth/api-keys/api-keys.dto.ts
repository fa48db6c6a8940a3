import { ApiProperty } from '@nestjs/swagger';
import { PermissionsField, PermissionsProperty } from '../../access/permissions.js';
import { Nullable } from '../../core/http/reply-fields.js';
import { TextField } from '../../core/http/validation/fields.js';
import { InstantField } from '../../core/http/validation/time-fields.js';
import { PasswordField } from '../../users/user-fields.js';
import { OtpField } from '../totp/totp.dto.js';

export class CreateApiKey {
  @TextField({ max: 100, example: 'School website' }) name!: string;
  @PermissionsField({
    example: ['books:read'],
    description: 'Some of your own, but not access:manage',
  })
  permissions!: string[];
  @InstantField('A day means its start, in UTC. Left out, the key does not expire')
  expiresAt?: string | null;
  @PasswordField() password!: string;
  @OtpField({ optional: true, example: '' }) otp?: string | null;
}

export class ApiKey {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ example: 'School website' }) name!: string;
  @PermissionsProperty() permissions!: string[];
  @ApiProperty() createdAt!: Date;
  @Nullable({ type: Date }) expiresAt!: Date | null;
  @Nullable({ type: Date, description: 'To the minute' }) lastUsedAt!: Date | null;
}

export class NewApiKey extends ApiKey {
  @ApiProperty({ description: 'Shown only now. Send it as a bearer token' }) key!: string;
}
