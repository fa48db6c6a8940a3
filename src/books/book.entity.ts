import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import type { BookDetails } from './book-details.js';

// Expression and GIN indexes, which TypeORM cannot describe, live in the migrations alone.
const IN_MIGRATIONS = { synchronize: false } as const;

@Entity('books')
@Unique('books_isbn_unique', ['isbn13'])
@Index('books_by_gender', ['genderKey', 'id'])
@Index('books_by_title', IN_MIGRATIONS)
@Index('books_title_trigrams', IN_MIGRATIONS)
@Index('books_author_trigrams', IN_MIGRATIONS)
@Index('books_words', IN_MIGRATIONS)
export class BookEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') title!: string;
  @Column('text', { nullable: true }) subtitle!: string | null;
  @Column('text', { nullable: true }) author!: string | null;
  @Column('text', { nullable: true }) gender!: string | null;
  @Column('text', { nullable: true }) publisher!: string | null;
  @Column('text', { nullable: true }) year!: string | null;
  @Column('integer', { nullable: true }) pages!: number | null;
  @Column('text', { nullable: true }) isbn!: string | null;
  @Column('text', { nullable: true }) image!: string | null;

  @Column('jsonb', { nullable: true }) details!: BookDetails | null;
  /** By hand, which keeps it when its import is undone. */
  @Column('boolean', { default: false, select: false }) isEdited?: boolean;
  /** Fields and details that a person emptied, and that no ISBN source may fill again. */
  @Column('text', { array: true, nullable: true }) clearedFields?: string[] | null;
  /** The import that made it. */
  @Column('uuid', { nullable: true }) importId!: string | null;
  /** No foreign key, so that deleting an account need not rewrite every book it imported. */
  @Column('uuid', { nullable: true }) createdBy!: string | null;

  // As Open Library gave them, until author, publisher or year is edited.
  @Column('text', { array: true, nullable: true }) authors!: string[] | null;
  @Column('text', { array: true, nullable: true }) publishers!: string[] | null;
  @Column('text', { nullable: true }) publishDate!: string | null;

  // Derived by `keysOf`.
  @Column({ type: 'text', collation: 'C', nullable: true }) isbn13!: string | null;
  @Column({ type: 'text', collation: 'C', select: false }) titleKey!: string;
  @Column({ type: 'text', collation: 'C', select: false, nullable: true }) authorKey!:
    string | null;
  @Column({ type: 'text', collation: 'C', select: false, nullable: true }) genderKey!:
    string | null;
  @Column({ type: 'tsvector', select: false }) words!: string;
}

@Entity('collection_entries')
@Index('collection_entries_by_book', ['bookId'])
export class CollectionEntryEntity {
  @PrimaryColumn('uuid')
  @ForeignKey('users', { name: 'collection_entries_user_fk', onDelete: 'CASCADE' })
  userId!: string;

  @PrimaryColumn('uuid')
  @ForeignKey(() => BookEntity, { name: 'collection_entries_book_fk', onDelete: 'CASCADE' })
  bookId!: string;
}
