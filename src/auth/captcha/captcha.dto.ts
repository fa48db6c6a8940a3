import { ApiProperty } from '@nestjs/swagger';
import { Whole } from '../../core/http/reply-fields.js';
import { Field } from '../../core/http/validation/fields.js';

const MAX_LENGTH = 2000;

/** What cannot be a solution counts as none. Clients of release 1.0 may send another service's captcha. */
export const CaptchaField = (): PropertyDecorator =>
  Field(
    {
      optional: true,
      example: '',
      description: 'After the code 0308: the JSON of { challenge, solution }, in base64',
    },
    { type: 'string', maxLength: MAX_LENGTH },
    (value) => (typeof value === 'string' && value.length <= MAX_LENGTH && value.trim()) || null,
    [],
  );

class ChallengeParameters {
  @ApiProperty({ example: 'SHA-256' }) algorithm!: string;
  @ApiProperty() nonce!: string;
  @ApiProperty() salt!: string;
  @Whole() cost!: number;
  @Whole() keyLength!: number;
  @ApiProperty() keyPrefix!: string;
  @Whole('Seconds since 1970') expiresAt?: number;
}

export class CaptchaChallenge {
  @ApiProperty() parameters!: ChallengeParameters;
  @ApiProperty() signature?: string;
}
