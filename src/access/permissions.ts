import { ApiProperty } from '@nestjs/swagger';
import type { Features } from '../core/features/features.js';
import { type FieldOptions, ListField } from '../core/http/validation/fields.js';
import { msg, type Phrase } from '../core/languages/phrase.js';
import { PERMISSION_FORMAT } from '../core/openapi/declared-values.js';

/** A name that a `@Feature()` declares, such as `books:read`. */
export type Permission = string;

const MAX_LISTED = 500;

/** Checks the list's shape; `complaintAbout` checks its names. */
export const PermissionsField = (options: FieldOptions): PropertyDecorator =>
  ListField({
    ...options,
    max: MAX_LISTED,
    items: { format: PERMISSION_FORMAT },
    accepts: () => true,
    of: msg`permission names`,
  });

export const PermissionsProperty = (): PropertyDecorator =>
  ApiProperty({ type: 'array', items: { type: 'string', format: PERMISSION_FORMAT } });

export function complaintAbout(
  names: readonly Permission[],
  { permissions }: Pick<Features, 'permissions'>,
): Phrase | undefined {
  return names.every((name) => permissions.includes(name))
    ? undefined
    : msg`must be among these: ${permissions.join(', ')}`;
}
