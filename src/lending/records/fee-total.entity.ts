import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { FeeKind } from './fee.entity.js';

/** What is left of a deleted reader's fee entries, so that the year's figures still add up. Its id is random, and ties it to no other row. */
@Entity('fee_totals')
export class FeeTotalEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('date') day!: string;
  @Column('text') kind!: FeeKind;
  @Column('bigint') amount!: number;
}
