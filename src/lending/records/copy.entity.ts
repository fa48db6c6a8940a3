import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { BookEntity } from '../../books/book.entity.js';

export const STAFF_STATES = ['available', 'notForLoan', 'repair', 'missing', 'withdrawn'] as const;
export const COPY_STATES = [...STAFF_STATES, 'onLoan', 'onHoldShelf', 'lost'] as const;
export type CopyState = (typeof COPY_STATES)[number];

@Entity('copies')
@Unique('copies_barcode_unique', ['barcodeKey'])
@Index('copies_by_book', ['bookId'])
@Index('copies_by_import', ['importId'], { where: 'import_id IS NOT NULL' })
@Index('copies_to_print', ['id'], { where: 'is_to_print' })
@Index('copies_by_arrival', ['addedOn', 'id'], { where: 'added_on IS NOT NULL' })
export class CopyEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') @ForeignKey(() => BookEntity, { name: 'copies_book_fk' }) bookId!: string;
  @Column('text') barcode!: string;
  @Column({ type: 'text', collation: 'C' }) barcodeKey!: string;
  @Column('text', { nullable: true }) callNumber!: string | null;
  @Column('text', { nullable: true }) location!: string | null;
  @Column('text', { nullable: true }) type!: string | null;
  @Column('integer', { nullable: true }) price!: number | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('text') state!: CopyState;
  @Column('timestamptz', { nullable: true }) lastSeenAt!: Date | null;
  /** Null for one that was in stock before, as those that an import makes. */
  @Column('date', { nullable: true, select: false }) addedOn?: string | null;
  /** In the print queue. */
  @Column('boolean', { default: false, select: false }) isToPrint?: boolean;
  /** By hand, which keeps it when its import is undone. */
  @Column('boolean', { default: false, select: false }) isEdited?: boolean;
  /** The import that made it. */
  @Column('uuid', { nullable: true, select: false }) importId?: string | null;
}
