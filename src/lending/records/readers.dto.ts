import { ApiProperty, IntersectionType } from '@nestjs/swagger';
import { PageQuery } from '../../core/http/page.js';
import { MayBeAbsent, Nullable, Whole } from '../../core/http/reply-fields.js';
import { BooleanField, TextField, UuidField } from '../../core/http/validation/fields.js';
import { LanguageField } from '../../core/http/validation/language-field.js';
import { EmailField, NameField } from '../../users/user-fields.js';
import { Overridable } from '../desk/refusals.js';
import { WithWarnings } from '../desk/warnings.js';
import { CodeField, DayField, LabelField, NoteField } from '../lending-fields.js';

export class ReaderDetails {
  @LabelField({ example: '5B', description: 'A class or department' }) group?: string | null;
  @LabelField({ example: 'pupil', description: 'Chooses among the rules of the policy' })
  category?: string | null;
  @EmailField({ optional: true }) email?: string | null;
  @LanguageField() language?: string | null;
  @UuidField({ optional: true, description: 'Links this account' }) userId?: string | null;
  @TextField({
    max: 254,
    optional: true,
    example: '',
    description: 'Links the account of this name, or of this address once it is verified',
  })
  username?: string | null;
  @DayField({ optional: true, example: null, description: "The card's last day" }) expiresOn?:
    string | null;
  @NoteField({ description: 'The reason why the reader may not borrow, which the reader can see' })
  blocked?: string | null;
  @BooleanField({
    optional: true,
    example: false,
    description: 'Keeps closed loans and holds past historyDays',
  })
  keepHistory?: boolean | null;
  @NoteField() note?: string | null;
}

export class CreateReader extends ReaderDetails {
  @NameField({ optional: true, description: 'Required, unless an account is linked' }) name?:
    string | null;
  @CodeField({ optional: true, example: 'P0042', description: 'Made if there is none' }) card?:
    string | null;
}

export class ChangeReader extends ReaderDetails {
  @NameField({ optional: 'absent' }) name?: string;
  @CodeField({ optional: 'absent', example: 'P0042' }) card?: string;
}

export class ForReader extends Overridable {
  @CodeField({ optional: true, example: 'P0042', description: 'The reader; or give readerId' })
  card?: string | null;
  @UuidField({ optional: true }) readerId?: string | null;
}

export class ReaderFilters {
  @TextField({
    max: 255,
    optional: true,
    description: 'Parts of the name, in any order, or the whole card',
  })
  q?: string | null;
  @UuidField({ optional: true, description: 'Those that this import made' }) importId?:
    string | null;
  @LabelField() group?: string | null;
  @BooleanField({
    optional: true,
    description: 'Only leavers, whose group is the one that they left, or none of them',
  })
  left?: boolean | null;
  @BooleanField({ optional: true, description: 'Only those with an open loan or a balance' })
  outstanding?: boolean | null;
  @BooleanField({ optional: true, description: 'Those in the print queue' }) toPrint?:
    boolean | null;
}

export class ReaderQuery extends IntersectionType(PageQuery, ReaderFilters) {
  @BooleanField({ optional: true, description: 'Sorts by name, in place of oldest first' })
  byName?: boolean | null;
}

export class Group {
  @ApiProperty({ example: '5B' }) group!: string;
  @Whole() readers!: number;
  @Whole() withoutAccount!: number;
}

export class Reader extends WithWarnings {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ example: 'P0042' }) card!: string;
  @ApiProperty({ example: 'John Doe' }) name!: string;
  @Nullable() group!: string | null;
  @Nullable() category!: string | null;
  @Nullable({ description: "The reader's own, or else that of the linked account" }) email!:
    string | null;
  @Nullable() language!: string | null;
  @Nullable({ format: 'uuid' }) userId!: string | null;
  @MayBeAbsent('Of the linked account, if there is one') username?: string;
  @Nullable({ format: 'date' }) expiresOn!: string | null;
  @Nullable() blocked!: string | null;
  @ApiProperty() keepHistory!: boolean;
  @Nullable({ description: 'For the desk' }) note!: string | null;
  @MayBeAbsent('Only of a leaver', { type: Date }) leftAt?: Date;
  @MayBeAbsent('Only of a leaver who had a class') formerGroup?: string;
  @Whole() openLoans!: number;
  @Whole('What is owed, in minor units; a credit is negative') balance!: number;
}
