import { Check, Column, Entity, PrimaryColumn } from 'typeorm';

/** One row, which a migration makes. */
@Entity('library')
@Check('library_single', 'id = 1')
export class LibraryEntity {
  @PrimaryColumn('integer') id!: number;
  /** Random. It tells this library's backups from another's in the same folder. */
  @Column('text') tag!: string;
  @Column('text', { nullable: true }) name!: string | null;
  /** Null leaves it to BACKUP_DIR. */
  @Column('boolean', { nullable: true }) backups!: boolean | null;
  /** Built-in names, in the order in which they are asked. ISBN_SOURCES overrules them. */
  @Column('text', { array: true, default: '{openlibrary}' }) isbnSources!: string[];
  /** Those of the first steps that leave no other trace. */
  @Column('text', { array: true, default: '{}' }) stepsDone!: string[];
}
