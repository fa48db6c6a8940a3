import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { BookEntity } from '../book.entity.js';

export type FillState = 'waiting' | 'filled' | 'nothingFound' | 'otherBook' | 'failed';

/** A book whose gaps are to be filled from the ISBN sources, and what came of it. */
@Entity('book_fills')
@Index('book_fills_waiting', ['dueAt'], { where: `state = 'waiting'` })
export class FillEntity {
  @PrimaryColumn('uuid')
  @ForeignKey(() => BookEntity, { name: 'book_fills_book_fk', onDelete: 'CASCADE' })
  bookId!: string;

  @Column('text') state!: FillState;
  @Column('integer') failures!: number;
  @Column('timestamptz') dueAt!: Date;
}
