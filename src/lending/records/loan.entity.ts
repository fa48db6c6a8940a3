import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { BookEntity } from '../../books/book.entity.js';
import { CopyEntity, type CopyState } from './copy.entity.js';
import { ReaderEntity } from './reader.entity.js';

export const LOAN_STATES = ['open', 'returned', 'lost'] as const;
export type LoanState = (typeof LOAN_STATES)[number];

/** A closed loan outlives its copy, its book and its reader, for the statistics. */
@Entity('loans')
@Check('loans_open_whole', `state <> 'open' OR (copy_id IS NOT NULL AND reader_id IS NOT NULL)`)
@Index('loans_one_out_per_copy', ['copyId'], { unique: true, where: `state <> 'returned'` })
@Index('loans_by_copy', ['copyId'])
@Index('loans_by_book', ['bookId'])
@Index('loans_by_reader', ['readerId', 'state'], { where: 'reader_id IS NOT NULL' })
@Index('loans_to_notify', ['noticeStage', 'noticeOn'], { where: `state = 'open'` })
@Index('loans_to_forget', ['closedAt'], {
  where: 'closed_at IS NOT NULL AND reader_id IS NOT NULL AND NOT is_kept',
})
export class LoanEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => CopyEntity, { name: 'loans_copy_fk', onDelete: 'SET NULL' })
  copyId!: string | null;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => BookEntity, { name: 'loans_book_fk', onDelete: 'SET NULL' })
  bookId!: string | null;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => ReaderEntity, { name: 'loans_reader_fk', onDelete: 'SET NULL' })
  readerId!: string | null;
  /** The reader's group when the loan was made. */
  @Column('text', { nullable: true }) groupName!: string | null;
  @Column('text') state!: LoanState;
  @Column('timestamptz') loanedAt!: Date;
  @Column('date') loanedOn!: string;
  @Column('date') dueDate!: string;
  @Column('timestamptz', { nullable: true }) returnedAt!: Date | null;
  @Column('integer', { default: 0 }) renewals!: number;

  // The terms that it was made under.
  @Column('integer') finePerDay!: number;
  @Column('integer') graceDays!: number;
  @Column('integer', { nullable: true }) maxFine!: number | null;
  /** Lent by an override, so its copy is not for loan again once it is back. */
  @Column('boolean', { default: false }) wasNotForLoan!: boolean;

  /** It stays so once the copy has come back. */
  @Column('boolean', { default: false }) wasLost!: boolean;

  // See scheduled/notices.ts.
  @Column('integer', { default: 0 }) noticeStage!: number;
  @Column('date', { nullable: true }) noticeOn!: string | null;
  @Column('uuid', { nullable: true }) noticeId!: string | null;

  // See scheduled/history.ts.
  @Column('timestamptz', { nullable: true }) closedAt!: Date | null;
  @Column('boolean', { default: false }) isKept!: boolean;

  /** The import that made it. */
  @Column('uuid', { nullable: true, select: false }) importId?: string | null;
  /** As the import's file gave it, so that the same row is known after a renewal. */
  @Column('date', { nullable: true, select: false }) importedDueDate?: string | null;
  /** For undoing the loan. */
  @Column('text', { nullable: true, select: false }) copyStateBefore?: CopyState | null;
}
