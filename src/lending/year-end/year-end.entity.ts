import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DAY_MS } from '../policy/days.js';
import { ReaderEntity } from '../records/reader.entity.js';

/** So long can a year's end be undone, and then its leavers are deleted. */
export const UNDO_DAYS = 30;

export const undoEndsAt = (at: Date): Date => new Date(at.getTime() + UNDO_DAYS * DAY_MS);

/** The latest time of a year's end that is final by `now`. */
export const finalUpTo = (now: Date): Date => new Date(now.getTime() - UNDO_DAYS * DAY_MS);

/** One that an import made has the import's id. */
@Entity('year_ends')
export class YearEndEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('timestamptz') at!: Date;
  @Column('integer') moved!: number;
  @Column('integer') leavers!: number;
  @Column('timestamptz', { nullable: true }) undoneAt!: Date | null;
}

/** Kept for as long as it can be undone. */
@Entity('class_moves')
@Index('class_moves_by_reader', ['readerId'])
export class ClassMoveEntity {
  @PrimaryColumn('uuid') yearEndId!: string;
  @PrimaryColumn('uuid')
  @ForeignKey(() => ReaderEntity, { name: 'class_moves_reader_fk', onDelete: 'CASCADE' })
  readerId!: string;
  @Column('text') fromGroup!: string;
  @Column('text') fromKey!: string;
  @Column('text') toGroup!: string;
}
