import { Injectable } from '@nestjs/common';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { Desk } from '../desk/desk.js';
import { lockAll, lockBooksOf } from '../desk/locks.js';
import type { ChangePrintQueue, PrintQueue } from './labels.dto.js';

@Injectable()
export class PrintQueueService {
  constructor(private readonly desk: Desk) {}

  change({ copyIds, readerIds, toPrint }: ChangePrintQueue): Promise<PrintQueue> {
    return this.desk.act(async ({ tx }) => {
      const [copies, readers] = [
        fragment`id = ANY(${copyIds ?? []})`,
        fragment`id = ANY(${readerIds ?? []})`,
      ];
      await lockBooksOf(tx, fragment`SELECT book_id FROM copies WHERE ${copies}`);
      await lockAll(tx, 'readers', fragment`SELECT id FROM readers WHERE ${readers}`);
      await sql`UPDATE copies SET is_to_print = ${toPrint} WHERE ${copies}`.run(tx);
      await sql`UPDATE readers SET is_to_print = ${toPrint} WHERE ${readers}`.run(tx);
      return {
        copies: await countOf(tx, fragment`copies WHERE is_to_print`),
        readers: await countOf(tx, fragment`readers WHERE is_to_print`),
      };
    });
  }
}
