import { ApiProperty } from '@nestjs/swagger';
import { RolesField } from '../../access/roles/roles.dto.js';
import { PageQuery } from '../../core/http/page.js';
import { Nullable } from '../../core/http/reply-fields.js';
import { BooleanField, TextField } from '../../core/http/validation/fields.js';
import { AccountLanguageField } from '../../core/http/validation/language-field.js';
import {
  BirthDateField,
  ChangedElsewhere,
  EmailField,
  NameField,
  NewPasswordField,
  UsernameField,
} from '../../users/user-fields.js';
import { Identity } from '../../users/users.dto.js';

export class AccountQuery extends PageQuery {
  @TextField({
    max: 255,
    optional: true,
    alias: 'search',
    description:
      'Part of a username, name or e-mail address, or a whole outside subject. A parameter named search works too',
  })
  q?: string | null;

  @TextField({ max: 64, optional: true, description: 'Only those with this role' }) role?:
    string | null;
}

export class CreateAccount {
  @UsernameField({ alias: 'userName', description: 'A field named userName works too' })
  username!: string;
  @EmailField({ optional: true }) email?: string | null;
  @NewPasswordField() password!: string;
  @NameField() name!: string;
  @BirthDateField({ optional: true }) birthDate?: string | null;
  @AccountLanguageField() language?: string | null;

  @RolesField({ optional: true, example: ['ROLE_USER'], description: 'Needs access:manage' })
  roles?: string[] | null;
}

export class ChangeAccount {
  @RolesField({
    optional: true,
    example: ['ROLE_USER', 'ROLE_LIBRARIAN'],
    description: 'Needs access:manage',
  })
  roles?: string[] | null;

  @BooleanField({ optional: true, example: true, description: 'Needs users:write:any' })
  enabled?: boolean | null;

  @EmailField({ optional: true, description: 'Needs users:write:any. A new one is unverified' })
  email?: string | null;

  @ChangedElsewhere('POST /api/v1/admin/users/{id}/password-reset') password?: unknown;
}

export class ResetToken {
  @ApiProperty({ description: 'For POST /api/v1/auth/password/reset: once, within 30 minutes' })
  token!: string;
}

export class Account extends Identity {
  @Nullable() email!: string | null;
  @ApiProperty() emailVerified!: boolean;
  @ApiProperty({ type: [String] }) roles!: string[];
  @ApiProperty() enabled!: boolean;
  @ApiProperty({ description: 'After failed logins, for one address or for all' })
  lockedOut!: boolean;
  @ApiProperty({ description: 'The desk made it, and has seen its first password' })
  readerLogin!: boolean;
  @ApiProperty() totpEnabled!: boolean;
  @ApiProperty() createdAt!: Date;
  @Nullable({ description: 'The outside issuer, if the account has one' }) issuer!: string | null;
  @Nullable({ description: 'Its sub claim for this person' }) subject!: string | null;
}
