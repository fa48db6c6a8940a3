import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { LoanEntity } from './loan.entity.js';
import { ReaderEntity } from './reader.entity.js';

export const DESK_KINDS = ['charge', 'payment', 'waiver', 'refund'] as const;
export const FEE_KINDS = ['overdue', 'lost', ...DESK_KINDS, 'reversal'] as const;
export type FeeKind = (typeof FEE_KINDS)[number];

/** Never changed, except that it loses its loan and its exact time when that loan loses its reader. */
@Entity('fees')
@Index('fees_by_reader', ['readerId'])
@Index('fees_by_loan', ['loanId'], { where: 'loan_id IS NOT NULL' })
export class FeeEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid')
  @ForeignKey(() => ReaderEntity, { name: 'fees_reader_fk', onDelete: 'CASCADE' })
  readerId!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') kind!: FeeKind;
  /** Negative where it lessens what is owed. */
  @Column('bigint') amount!: number;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => LoanEntity, { name: 'fees_loan_fk' })
  loanId!: string | null;
  // See ledger.ts.
  @Column('uuid', { nullable: true }) reverses!: string | null;
  @Column('date', { nullable: true }) dueDate!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
}
