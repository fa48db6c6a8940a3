import { ApiProperty } from '@nestjs/swagger';
import { PathParam } from '../../core/http/params.js';
import { type FieldOptions, ListField } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import { type Permission, PermissionsField, PermissionsProperty } from '../permissions.js';

// No commas: a token lists roles in one comma-separated string.
const ROLE_NAME = /^[A-Za-z][\w-]{1,63}$/;
// Fifty of the longest names still fit in a token.
const MAX_ROLES_PER_USER = 50;

export const RoleName = (): ParameterDecorator =>
  PathParam({
    name: 'name',
    parse: (text) => ROLE_NAME.exec(text)?.[0],
    complaint: msg`must be 2 to 64 letters, digits, _ or -, such as ROLE_EDITOR`,
    schema: { pattern: ROLE_NAME.source, example: 'ROLE_EDITOR' },
  });

export const RolesField = (options: FieldOptions): PropertyDecorator =>
  ListField({
    ...options,
    max: MAX_ROLES_PER_USER,
    items: { pattern: ROLE_NAME.source },
    accepts: (name) => ROLE_NAME.test(name),
    of: msg`role names`,
  });

export class SaveRole {
  @PermissionsField({ example: ['books:read', 'books:write:any'] })
  permissions!: Permission[];
}

export class Role {
  @ApiProperty({ example: 'ROLE_EDITOR' }) name!: string;
  @PermissionsProperty() permissions!: Permission[];
}
