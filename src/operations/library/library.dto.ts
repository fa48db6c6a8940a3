import { ApiProperty } from '@nestjs/swagger';
import { SOURCE_NAMES } from '../../core/config/isbn-sources.js';
import { MayBeAbsent, Nullable } from '../../core/http/reply-fields.js';
import {
  BooleanField,
  type FieldOptions,
  ListField,
  Satisfies,
  TextField,
} from '../../core/http/validation/fields.js';
import { AccountLanguageField } from '../../core/http/validation/language-field.js';
import { RecordField } from '../../core/http/validation/records-field.js';
import { msg } from '../../core/languages/phrase.js';
import { CurrencyField, TimeZoneField } from '../../lending/policy/policy.dto.js';
import { EmailField, NameField, NewPasswordField, UsernameField } from '../../users/user-fields.js';
import { LastBackup } from '../backups/backups.dto.js';

const LibraryNameField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 100,
    example: 'Hill School Library',
    ...options,
    rules: [Satisfies((name) => !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(name), msg`must be one line`)],
  });

export class ChangeLibrary {
  @LibraryNameField({ optional: true, description: 'Null takes it away' }) name?: string | null;
  @BooleanField({
    optional: true,
    example: false,
    description: 'Whether anyone may search, with no login',
  })
  publicCatalogue?: boolean | null;
  @BooleanField({
    optional: true,
    example: true,
    description: 'Whether anyone may create an account',
  })
  registration?: boolean | null;
  @BooleanField({
    optional: true,
    example: true,
    description: 'Whether a backup is made each night',
  })
  backups?: boolean | null;
  @ListField({
    optional: true,
    max: SOURCE_NAMES.length,
    items: { enum: SOURCE_NAMES },
    accepts: (name) => SOURCE_NAMES.includes(name),
    of: msg`of these: ${SOURCE_NAMES.join(', ')}`,
    example: ['openlibrary'],
    description:
      'Where an ISBN is looked up, in order. ISBN_SOURCES, and OPEN_LIBRARY_URL=off, overrule it',
  })
  isbnSources?: string[] | null;
}

export class Library {
  @Nullable({ example: 'Hill School Library' }) name!: string | null;
  @ApiProperty() publicCatalogue!: boolean;
  @ApiProperty() registration!: boolean;
  @ApiProperty({ description: 'It has no administrator' }) needsSetup!: boolean;
  @ApiProperty({ description: 'SMTP_URL is set' }) sendsMail!: boolean;
  @MayBeAbsent('For staff: PUBLIC_URL, if it is set') publicUrl?: string;
  @MayBeAbsent('For staff: whether a backup is made each night') backups?: boolean;
  @MayBeAbsent('For staff: the last good one', { type: LastBackup, nullable: true })
  lastBackup?: LastBackup | null;
  @MayBeAbsent('For staff: the last good one is over two days old, or there are only failures')
  backupOverdue?: boolean;
  @MayBeAbsent('For staff: the sources that were chosen, in order', { type: [String] })
  isbnSources?: string[];
  @MayBeAbsent('For staff, if the settings overrule that choice: the sources that are asked', {
    type: [String],
  })
  fixedIsbnSources?: string[];
}

export class FirstSteps {
  @ApiProperty({ description: 'The lending policy has been saved' }) calendar!: boolean;
  @ApiProperty({ description: 'There is a copy' }) stock!: boolean;
  @ApiProperty() readers!: boolean;
  @ApiProperty({ description: 'Labels or cards have been downloaded' }) labels!: boolean;
  @ApiProperty({ description: 'Two accounts can work at the desk' }) colleague!: boolean;
}

export class FirstAdministrator {
  @UsernameField() username!: string;
  @NewPasswordField() password!: string;
  @NameField() name!: string;
  @EmailField({ optional: true }) email?: string | null;
  @AccountLanguageField() language?: string | null;
}

export class Setup {
  @TextField({ max: 256, example: 'the token from the printed link' }) token!: string;
  @LibraryNameField() name!: string;
  @TimeZoneField({ example: 'Europe/London' }) timeZone!: string;
  @CurrencyField({ example: 'GBP' }) currency!: string;
  @BooleanField({ example: false, description: 'Whether anyone may search, with no login' })
  publicCatalogue!: boolean;
  @RecordField(FirstAdministrator, {
    example: {
      username: 'head.librarian',
      password: 'quiet-reading-room-42',
      name: 'Head Librarian',
    },
  })
  admin!: FirstAdministrator;
}
