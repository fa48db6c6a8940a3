import { Column, Entity, ForeignKey, PrimaryColumn, Unique } from 'typeorm';
import { UserEntity } from '../../users/user.entity.js';

export type Purpose = 'reset-password' | 'verify-email' | 'change-email';
/** A reset token that is handed over in person proves nothing about the address. */
export type TokenKind = Purpose | 'handed-reset';

/** One for each account and purpose, so a newer token voids the older. */
@Entity('mailed_tokens')
@Unique('mailed_tokens_digest_unique', ['digest'])
export class MailedTokenEntity {
  @PrimaryColumn('uuid')
  @ForeignKey(() => UserEntity, { name: 'mailed_tokens_user_fk', onDelete: 'CASCADE' })
  userId!: string;

  @PrimaryColumn('text') purpose!: TokenKind;
  @Column('text') digest!: string;
  @Column('timestamptz') expiresAt!: Date;
}
