import { ApiProperty } from '@nestjs/swagger';
import { Book, FilterField } from '../../books/books.dto.js';
import { PageOf, PageQuery } from '../../core/http/page.js';
import { MayBeAbsent, Nullable, Whole } from '../../core/http/reply-fields.js';
import { BooleanField, ChoiceField, UuidField } from '../../core/http/validation/fields.js';
import { Availability } from '../records/copies.dto.js';
import { Hold } from '../records/holds.dto.js';

/** So many books are counted, and looked at for the facets. */
export const MOST_COUNTED = 500;

const SORTS = ['relevance', 'title', 'newest', 'popular'] as const;

export class CatalogueQuery extends PageQuery {
  @FilterField('Searches as GET /books does') q?: string | null;
  @FilterField('A whole subject or genre, or a heading before its " -- "') subject?: string | null;
  @FilterField('Whole words of the author, with the surname first or last') author?: string | null;
  @FilterField('The whole name of the series') series?: string | null;
  @FilterField("As the book's details have it, such as eng") language?: string | null;
  @FilterField('Where a copy stands') location?: string | null;
  @BooleanField({
    optional: true,
    description: 'If true, only books with a copy that can be borrowed now',
  })
  available?: boolean | null;
  @UuidField({ optional: true, description: 'The books of a published list' }) list?: string | null;
  @ChoiceField(SORTS, {
    optional: true,
    description:
      'relevance, the default, is the order of the search, the series or the list, and otherwise by title',
  })
  sort?: (typeof SORTS)[number] | null;
  @BooleanField({
    optional: true,
    description: 'Adds the shelves, so that a first screen takes one call',
  })
  shelves?: boolean | null;
  @BooleanField({ optional: true, description: "Leaves out the books' descriptions and subjects" })
  brief?: boolean | null;
}

export class Place {
  @Nullable() location!: string | null;
  @Nullable() callNumber!: string | null;
}

export class OwnState {
  @Nullable({ format: 'date', description: 'The caller has the book until then' }) dueDate!:
    string | null;
  @Nullable({ type: Hold }) hold!: Hold | null;
}

export class CatalogueBook extends Book {
  @Nullable({ description: 'The path of its stored cover' }) cover!: string | null;
  @ApiProperty({ type: [String], description: 'Each is a value for the filter author' })
  authors!: string[];
  @MayBeAbsent('Likewise, with the genre. Absent with brief', { type: [String] })
  subjects?: string[];
  @Nullable({ description: 'From the details, or from the end of the title' }) series!:
    string | null;
  @Nullable({ description: 'Its number in the series' }) volume!: string | null;
  @Nullable({
    type: Availability,
    description: 'Null if an access rule closes GET /availability to the caller',
  })
  availability!: Availability | null;
  @Nullable({
    type: Boolean,
    description: 'It has a copy that a hold can wait for. Null when availability is',
  })
  holdable!: boolean | null;
  @Nullable({
    type: Boolean,
    description:
      'It has a copy to read in the library, which is not lent. Null when availability is',
  })
  forReference!: boolean | null;
  @ApiProperty({ type: [Place], description: 'Where its copies stand, those that are in first' })
  places!: Place[];
  @MayBeAbsent('If the caller has it on loan or on hold', { type: OwnState }) own?: OwnState;
}

export class BookWithSimilar extends CatalogueBook {
  @ApiProperty({
    type: [CatalogueBook],
    description: 'By series, author and subjects, and never by who read what',
  })
  similar!: CatalogueBook[];
}

export class Facet {
  @ApiProperty() value!: string;
  @Whole() count!: number;
}

/** The commonest values of each filter. */
export class Facets {
  @ApiProperty({ type: [Facet] }) subject!: Facet[];
  @ApiProperty({ type: [Facet] }) author!: Facet[];
  @ApiProperty({ type: [Facet] }) series!: Facet[];
  @ApiProperty({ type: [Facet] }) language!: Facet[];
  @ApiProperty({ type: [Facet] }) location!: Facet[];
  @Nullable({ type: 'integer' }) available!: number | null;
}

export class ListShelf {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() name!: string;
  @Nullable() description!: string | null;
  @ApiProperty({ type: [CatalogueBook], description: 'The first ones; the filter list gives all' })
  books!: CatalogueBook[];
}

export class Shelves {
  @ApiProperty({ type: [CatalogueBook] }) new!: CatalogueBook[];
  @ApiProperty({ type: [CatalogueBook] }) popular!: CatalogueBook[];
  @ApiProperty({ type: [ListShelf] }) lists!: ListShelf[];
}

export class CataloguePage extends PageOf(CatalogueBook) {
  @ApiProperty() facets!: Facets;
  @ApiProperty({
    description: `Over ${MOST_COUNTED} books match. The facets then count at most so many, and total_count is a least number, unless nothing is filtered`,
  })
  capped!: boolean;
  @MayBeAbsent('As in GET /books') searched_for?: string;
  @MayBeAbsent('As in GET /books', { type: [String] }) ignored_words?: string[];
  @MayBeAbsent('With the filter list: its name') list_name?: string;
  @MayBeAbsent('If they were asked for', { type: Shelves }) shelves?: Shelves;
}
