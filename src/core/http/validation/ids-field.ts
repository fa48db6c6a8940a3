import { msg } from '../../languages/phrase.js';
import { type FieldOptions, ListField, UUID } from './fields.js';

export const MAX_IDS = 1000;

export const IdsField = (options: FieldOptions & { max?: number } = {}): PropertyDecorator =>
  ListField({
    optional: true,
    max: MAX_IDS,
    items: { format: 'uuid' },
    accepts: (id) => UUID.test(id),
    of: msg`ids`,
    example: [],
    ...options,
  });
