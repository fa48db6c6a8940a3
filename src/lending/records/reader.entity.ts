import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { UserEntity } from '../../users/user.entity.js';

@Entity('readers')
@Unique('readers_card_unique', ['cardKey'])
@Unique('readers_user_unique', ['userId'])
@Index('readers_by_group', ['groupKey'])
@Index('readers_to_reconsider', ['id'], { where: 'is_to_reconsider' })
@Index('readers_by_import', ['importId'], { where: 'import_id IS NOT NULL' })
@Index('readers_who_left', ['leftAt'], { where: 'left_at IS NOT NULL' })
@Index('readers_name_trigrams', { synchronize: false })
@Index('readers_to_print', ['id'], { where: 'is_to_print' })
export class ReaderEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') card!: string;
  @Column({ type: 'text', collation: 'C' }) cardKey!: string;
  @Column('text') name!: string;
  @Column({ type: 'text', collation: 'C' }) nameKey!: string;
  @Column('text', { name: 'group_name', nullable: true }) group!: string | null;
  @Column({ type: 'text', collation: 'C', nullable: true }) groupKey!: string | null;
  @Column('text', { nullable: true }) category!: string | null;
  /** The reader's own address. See `READER_EMAIL`. */
  @Column('text', { nullable: true }) email!: string | null;
  @Column('boolean', { default: false }) usesAccountEmail!: boolean;
  /** Of mails. */
  @Column('text', { nullable: true }) language!: string | null;
  @Column('uuid', { nullable: true })
  @ForeignKey(() => UserEntity, { name: 'readers_user_fk', onDelete: 'SET NULL' })
  userId!: string | null;
  /** The card's last day. */
  @Column('date', { nullable: true }) expiresOn!: string | null;
  /** The reason, while the reader is blocked. */
  @Column('text', { nullable: true }) blocked!: string | null;
  @Column('boolean', { default: false }) keepHistory!: boolean;
  /** Something has happened that may release the loans and holds kept past historyDays. */
  @Column('boolean', { default: false }) isToReconsider!: boolean;
  @Column('text', { nullable: true }) note!: string | null;

  // Of a leaver. See year-end/leavers.ts.
  @Column('timestamptz', { nullable: true }) leftAt!: Date | null;
  @Column('uuid', { nullable: true }) yearEndId!: string | null;
  @Column('text', { nullable: true }) formerGroup!: string | null;
  @Column('uuid', { nullable: true }) endedLoginId!: string | null;

  /** In the print queue. */
  @Column('boolean', { default: false, select: false }) isToPrint?: boolean;
  /** By hand, which keeps it when its import is undone. */
  @Column('boolean', { default: false, select: false }) isEdited?: boolean;
  /** The import that made it. */
  @Column('uuid', { nullable: true, select: false }) importId?: string | null;
}
