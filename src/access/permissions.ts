import { ApiProperty } from '@nestjs/swagger';
import type { Features } from '../core/features/features.js';
import { type FieldOptions, ListField } from '../core/http/validation/fields.js';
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
    of: 'permission names',
  });

export const PermissionsProperty = (): PropertyDecorator =>
  ApiProperty({ type: 'array', items: { type: 'string', format: PERMISSION_FORMAT } });

export function complaintAbout(
  names: readonly Permission[],
  { permissions }: Pick<Features, 'permissions'>,
): string | undefined {
  return names.every((name) => permissions.includes(name))
    ? undefined
    : `must be among these: ${permissions.join(', ')}`;
}
