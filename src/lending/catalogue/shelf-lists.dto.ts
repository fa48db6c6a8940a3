import { ApiProperty } from '@nestjs/swagger';
import { Nullable } from '../../core/http/reply-fields.js';
import { BooleanField, TextField } from '../../core/http/validation/fields.js';
import { IdsField } from '../../core/http/validation/ids-field.js';

export const MAX_LISTS = 30;
const MAX_BOOKS = 200;

export class SaveShelfList {
  @TextField({ max: 100, example: 'For a rainy day' }) name!: string;
  @TextField({ max: 300, optional: true, example: 'Short enough for one afternoon.' })
  description?: string | null;
  @BooleanField({ example: true, description: 'Whether readers see it' }) published!: boolean;
  @IdsField({ optional: false, max: MAX_BOOKS, description: 'In order' })
  bookIds!: string[];
}

class ListedBook {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() title!: string;
  @Nullable() author!: string | null;
}

export class ShelfList {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() name!: string;
  @Nullable() description!: string | null;
  @ApiProperty() published!: boolean;
  @ApiProperty({ type: [ListedBook] }) books!: ListedBook[];
}
