import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** Its id is made before those of the rows that it creates, which carry it as `import_id`. */
@Entity('imports')
@Index('imports_by_user', ['userId', 'at'])
export class ImportEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: string;
  @Column('timestamptz') at!: Date;
  /** Null for the command line. No foreign key, as the record outlives the account. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('integer') rows!: number;
  @Column('integer') created!: number;
  @Column('integer') duplicates!: number;
  /** How many of the duplicates changed a record. Null if the import did not keep what they changed. */
  @Column('integer', { nullable: true }) updated!: number | null;
  @Column('integer') rejected!: number;
  @Column('timestamptz', { nullable: true }) undoneAt!: Date | null;
}
