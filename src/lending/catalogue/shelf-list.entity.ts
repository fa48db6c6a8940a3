import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Books that staff have picked. */
@Entity('book_lists')
export class ShelfListEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('boolean') published!: boolean;
  /** In order. A deleted book's id stays, and is passed over. */
  @Column('uuid', { array: true }) bookIds!: string[];
}
