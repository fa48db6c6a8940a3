// A decorator runs before the features are known, so it marks its schema with one of these formats.
import type { OpenAPIObject } from '@nestjs/swagger';
import type { Features } from '../features/features.js';
import { isJsonObject } from '../text/json.js';

export const PERMISSION_FORMAT = 'permission';
export const AUDIT_ACTION_FORMAT = 'audit-action';

/** A copy of the document, with what the features declare in the place of each mark. */
export function withDeclaredValues(document: OpenAPIObject, features: Features): OpenAPIObject {
  const actions = features.all.flatMap(({ auditActions = [] }) => auditActions);
  const values = new Map<unknown, object>([
    [PERMISSION_FORMAT, { enum: features.permissions }],
    [AUDIT_ACTION_FORMAT, { description: actions.join(', ') }],
  ]);
  return JSON.parse(JSON.stringify(document), (_, node: unknown) => {
    if (!isJsonObject(node)) return node;
    const { format, ...rest } = node;
    return values.has(format) ? { ...rest, ...values.get(format) } : node;
  }) as OpenAPIObject;
}
