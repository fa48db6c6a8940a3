import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { UserEntity } from '../../users/user.entity.js';

/** One login. An ended one is kept until it expires, so that its tokens are known as revoked. */
@Entity('sessions')
@Index('sessions_by_user', ['userId'])
@Index('sessions_by_expiry', ['expiresAt'])
export class SessionEntity {
  @PrimaryColumn('uuid') id!: string;

  @Column('uuid')
  @ForeignKey(() => UserEntity, { name: 'sessions_user_fk', onDelete: 'CASCADE' })
  userId!: string;

  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') lastUsedAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
  @Column('boolean', { default: false }) ended!: boolean;
  @Column('text', { nullable: true }) ip!: string | null;
  @Column('text', { nullable: true }) userAgent!: string | null;
}

/** Spent ones are kept as long as their login, so that their return can be noticed. */
@Entity('refresh_tokens')
@Index('refresh_tokens_by_session', ['sessionId'])
export class RefreshTokenEntity {
  @PrimaryColumn('text') digest!: string;

  @Column('uuid')
  @ForeignKey(() => SessionEntity, { name: 'refresh_tokens_session_fk', onDelete: 'CASCADE' })
  sessionId!: string;

  @Column('timestamptz', { nullable: true }) spentAt!: Date | null;
}
