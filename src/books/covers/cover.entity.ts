import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { BookEntity } from '../book.entity.js';

@Entity('covers')
@Index('covers_by_uploader', ['uploadedBy'], { where: 'uploaded_by IS NOT NULL' })
export class CoverEntity {
  @PrimaryColumn('uuid')
  @ForeignKey(() => BookEntity, { name: 'covers_book_fk', onDelete: 'CASCADE' })
  bookId!: string;

  /** WebP. Null once a person has removed it, so that no source's takes its place. */
  @Column('bytea', { nullable: true }) image!: Buffer | null;
  @Column('text', { nullable: true }) digest!: string | null;
  /** An account that may change only its own books, and has a limit. */
  @Column('uuid', { nullable: true }) uploadedBy!: string | null;
}
