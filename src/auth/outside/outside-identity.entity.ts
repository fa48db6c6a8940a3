import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { UserEntity } from '../../users/user.entity.js';

/** Ties an outside issuer's subject to a local account. It outlives the account, to refuse its old tokens. */
@Entity('outside_identities')
@Index('outside_identities_by_user', ['userId'])
export class OutsideIdentityEntity {
  /** A digest of issuer and subject. */
  @PrimaryColumn('text') id!: string;
  @Column('text') issuer!: string;
  @Column('text') subject!: string;

  @Column('uuid', { nullable: true })
  @ForeignKey(() => UserEntity, { name: 'outside_identities_user_fk', onDelete: 'SET NULL' })
  userId!: string | null;

  /** Tokens issued up to this time are refused. */
  @Column('timestamptz', { nullable: true }) revokedAt!: Date | null;
}
