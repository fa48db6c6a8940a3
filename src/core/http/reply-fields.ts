import { ApiProperty } from '@nestjs/swagger';

/** A reply's field that may be null; text, unless it says otherwise. */
export const Nullable = (options: object = {}): PropertyDecorator =>
  ApiProperty({ type: String, nullable: true, ...options });

export const Whole = (description?: string, more: object = {}): PropertyDecorator =>
  ApiProperty({ type: 'integer', description, ...more });

export const MayBeAbsent = (description: string, more: object = {}): PropertyDecorator =>
  ApiProperty({ required: false, description, ...more });
