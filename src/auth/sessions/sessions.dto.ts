import { ApiProperty } from '@nestjs/swagger';
import { Nullable } from '../../core/http/reply-fields.js';
import { TextField } from '../../core/http/validation/fields.js';

export class RefreshRequest {
  @TextField({
    max: 8192,
    optional: true,
    example: 'the refreshToken that login returned',
    description: 'May be left out where a cookie, or for logout an access token, names the login',
  })
  refreshToken?: string | null;
}

export class Session {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() createdAt!: Date;
  @ApiProperty({ description: 'The last login or refresh or, with JWT_RENEW_WITHIN, request' })
  lastUsedAt!: Date;
  @Nullable() ip!: string | null;
  @Nullable() userAgent!: string | null;
  @ApiProperty() current!: boolean;
}
