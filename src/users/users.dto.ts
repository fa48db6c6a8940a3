import { ApiProperty } from '@nestjs/swagger';
import { type Permission, PermissionsProperty } from '../access/permissions.js';
import { MAX_COLLECTION_SIZE } from '../books/collections.js';
import { MayBeAbsent, Nullable } from '../core/http/reply-fields.js';
import { ListField, UUID } from '../core/http/validation/fields.js';
import { AccountLanguageField } from '../core/http/validation/language-field.js';
import { msg } from '../core/languages/phrase.js';
import {
  BirthDateField,
  ChangedElsewhere,
  EchoedEmailField,
  NameField,
  UsernameField,
} from './user-fields.js';

export class UpdateUser {
  @UsernameField({
    optional: true,
    alias: 'username',
    description: 'The login name; a field named username works too',
  })
  userName?: string | null;
  @NameField({ optional: true }) name?: string | null;
  @BirthDateField({ optional: true }) birthDate?: string | null;
  @AccountLanguageField() language?: string | null;

  @ChangedElsewhere('POST /api/v1/auth/password/change') password?: unknown;
  @EchoedEmailField() email?: string | null;

  @ListField({
    optional: true,
    max: MAX_COLLECTION_SIZE,
    items: { format: 'uuid' },
    accepts: (id) => UUID.test(id),
    of: msg`book ids`,
    description: 'Replaces the collection, unless it is empty',
    example: [],
  })
  bookIds?: string[] | null;
}

export class Identity {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ example: 'john.doe' }) userName!: string;
  @ApiProperty({ example: 'John Doe' }) name!: string;
  @Nullable({ format: 'date' }) birthDate!: string | null;
}

export class User extends Identity {
  @ApiProperty({ type: [String], format: 'uuid' }) bookIds!: string[];
}

export class LoggedUser extends User {
  @Nullable({ example: 'john.doe@example.com' }) email!: string | null;
  @MayBeAbsent('Of mails, if one is set') language?: string;
  @ApiProperty() emailVerified!: boolean;
  @ApiProperty() totpEnabled!: boolean;
  @MayBeAbsent('Present while the account must enrol a second factor') totpRequired?: boolean;
  @ApiProperty({ type: [String], example: ['ROLE_USER'] }) roles!: readonly string[];
  @PermissionsProperty() permissions!: readonly Permission[];
}
