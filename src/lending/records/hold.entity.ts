import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { BookEntity } from '../../books/book.entity.js';
import { CopyEntity } from './copy.entity.js';
import { ReaderEntity } from './reader.entity.js';

export const HOLD_STATES = ['queued', 'ready', 'filled', 'cancelled', 'expired'] as const;
export type HoldState = (typeof HOLD_STATES)[number];

/** Ids are made while the book is locked, so their order is that of the queue, until the desk changes it. */
@Entity('holds')
@Unique('holds_one_per_copy', ['copyId'])
@Check('holds_copy_while_ready', `(state = 'ready') = (copy_id IS NOT NULL)`)
@Check('holds_live_whole', 'closed_at IS NOT NULL OR reader_id IS NOT NULL')
@Index('holds_one_live_per_reader', ['bookId', 'readerId'], {
  unique: true,
  where: 'closed_at IS NULL',
})
@Index('holds_by_book', ['bookId'])
@Index('holds_by_reader', ['readerId'], { where: 'reader_id IS NOT NULL' })
@Index('holds_to_expire', ['pickupBy'], { where: `state = 'ready'` })
@Index('holds_to_lapse', ['placedAt'], { where: `state = 'queued'` })
@Index('holds_to_forget', ['closedAt'], {
  where: 'closed_at IS NOT NULL AND reader_id IS NOT NULL AND NOT is_kept',
})
export class HoldEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid')
  @ForeignKey(() => BookEntity, { name: 'holds_book_fk', onDelete: 'CASCADE' })
  bookId!: string;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => ReaderEntity, { name: 'holds_reader_fk', onDelete: 'SET NULL' })
  readerId!: string | null;
  @Column('text') state!: HoldState;
  @Column('timestamptz') placedAt!: Date;
  /** The copy that waits, while the hold is ready. */
  @Column('uuid', { nullable: true })
  @ForeignKey(() => CopyEntity, { name: 'holds_copy_fk' })
  copyId!: string | null;
  @Column('date', { nullable: true }) pickupBy!: string | null;
  @Column('date', { nullable: true }) suspendedUntil!: string | null;
  /** The id that it sorts by in place of its own, once the desk has moved it. */
  @Column('uuid', { nullable: true, select: false }) queueKey?: string | null;
  /** See scheduled/notice-mails.ts. */
  @Column('uuid', { nullable: true }) noticeId!: string | null;
  /** Null while the hold is queued or ready. */
  @Column('timestamptz', { nullable: true }) closedAt!: Date | null;
  /** See scheduled/history.ts. */
  @Column('boolean', { default: false }) isKept!: boolean;
  /** The loan or the year's end that closed it, and whose undoing opens it again. */
  @Column('uuid', { nullable: true, select: false }) closedBy?: string | null;
  /** With `closedBy`: the copy that waited for it then. */
  @Column('uuid', { nullable: true, select: false }) formerCopyId?: string | null;
  /** The import of loans that filled it. */
  @Column('uuid', { nullable: true, select: false }) importId?: string | null;
}
