import { ApiProperty } from '@nestjs/swagger';
import { Whole } from '../core/http/reply-fields.js';
import { BooleanField, TextField } from '../core/http/validation/fields.js';
import { AccountLanguageField } from '../core/http/validation/language-field.js';
import {
  BirthDateField,
  EmailField,
  NameField,
  NewPasswordField,
  PasswordField,
  UsernameField,
} from '../users/user-fields.js';
import { CaptchaField } from './captcha/captcha.dto.js';
import { OtpField } from './totp/totp.dto.js';

export class Credentials {
  @UsernameField() username!: string;
  @EmailField() email!: string;
  @NewPasswordField() password!: string;
}

export class Registration extends Credentials {
  @NameField() name!: string;
  @BirthDateField() birthDate!: string;
  @AccountLanguageField() language?: string | null;
  @CaptchaField() captcha?: string | null;
}

export class Registered {
  @ApiProperty({ example: 'john.doe' }) username!: string;
  @ApiProperty({ example: 'john.doe@example.com' }) email!: string;
  @ApiProperty({ example: 'User registered successfully' }) message!: string;
  @ApiProperty() status!: boolean;
}

export class Login {
  @TextField({
    max: 254,
    alias: 'email',
    example: 'john.doe',
    description: 'Or the e-mail address, here or in a field named email',
  })
  username!: string;

  @PasswordField() password!: string;
  @BooleanField({ optional: true, example: false }) rememberMe?: boolean | null;
  @OtpField({ optional: true, example: '' }) otp?: string | null;
  @CaptchaField() captcha?: string | null;
}

export class Tokens {
  @ApiProperty({ example: 'john.doe' }) username!: string;
  @ApiProperty({ example: 'Login successful' }) message!: string;
  @ApiProperty() status!: boolean;
  @ApiProperty({ description: 'The access token' }) token!: string;
  @ApiProperty({ description: 'The same value as token' }) jwt!: string;
  @ApiProperty({ enum: ['Bearer'] }) type!: 'Bearer';
  @Whole('Milliseconds', { example: 1_800_000 }) expiresIn!: number;
  @ApiProperty({ description: 'Good for one refresh' }) refreshToken!: string;
}
