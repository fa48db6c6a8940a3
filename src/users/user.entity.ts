import { Column, Entity, PrimaryColumn, Unique } from 'typeorm';

@Entity('users')
@Unique('users_username_unique', ['usernameKey'])
@Unique('users_email_unique', ['emailKey'])
export class UserEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') username!: string;
  @Column('text') usernameKey!: string;
  @Column('text') name!: string;
  /** Of mails. */
  @Column('text', { nullable: true }) language!: string | null;
  @Column('boolean', { default: true }) enabled!: boolean;
  /** The desk made it for a reader, and may give it a new password. */
  @Column('boolean', { default: false }) isReaderLogin!: boolean;
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;

  // An outside issuer's account has no birth date, address or password.
  @Column('date', { nullable: true }) birthDate!: string | null;
  @Column('text', { nullable: true }) email!: string | null;
  @Column('text', { nullable: true }) emailKey!: string | null;
  @Column('boolean', { default: false }) emailVerified!: boolean;
  @Column('text', { nullable: true }) pendingEmail!: string | null;

  @Column('text', { nullable: true }) passwordHash!: string | null;
  /** Counts changes of the password, but not upgrades of its hash. */
  @Column('integer', { default: 0 }) passwordVersion!: number;
  /** Set while the password is one that a command or a slip showed. */
  @Column('timestamptz', { nullable: true }) passwordPrintedAt!: Date | null;

  @Column('text', { nullable: true }) totpSecret!: string | null;
  @Column('boolean', { default: false }) totpEnabled!: boolean;
  /** No code of this time step, or of an earlier one, works again. */
  @Column('integer', { default: 0 }) totpLastStep!: number;
  @Column('text', { array: true, default: '{}' }) recoveryCodeDigests!: string[];
}
