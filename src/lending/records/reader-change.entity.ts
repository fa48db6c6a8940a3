import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { ReaderEntity } from './reader.entity.js';

/** Old names and addresses are personal data, so they are not kept for ever. */
export const CHANGES_KEPT_MS = 365 * 86_400_000;

/** What an import changed in a known reader, so that it can be undone. */
@Entity('reader_changes')
@Index('reader_changes_by_reader', ['readerId'])
@Index('reader_changes_by_age', ['at'])
export class ReaderChangeEntity {
  @PrimaryColumn('uuid') importId!: string;
  @PrimaryColumn('uuid')
  @ForeignKey(() => ReaderEntity, { name: 'reader_changes_reader_fk', onDelete: 'CASCADE' })
  readerId!: string;
  @Column('timestamptz') at!: Date;
  /** The account that was linked at the time. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  /** The columns of `readers` that changed, by name. */
  @Column('jsonb') before!: object;
  @Column('jsonb') after!: object;
}
