import { Injectable } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { handToLibrary } from '../../books/hand-to-library.js';
import { fragment, sql } from '../../core/database/sql.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { setCopyState } from '../circulation/copy-state.js';
import { requeueHoldOn } from '../circulation/hold-shelf.js';
import { lockCopy } from '../circulation/locked-copy.js';
import { takeBack } from '../circulation/take-back.js';
import { newCode } from '../desk/codes.js';
import { Desk } from '../desk/desk.js';
import { lockBook, lockBooksOf } from '../desk/locks.js';
import { codeKeyOf } from '../lending-fields.js';
import type { ChangeCopy, CreateCopy, StocktakeResult } from '../records/copies.dto.js';
import { CopyEntity, type CopyState } from '../records/copy.entity.js';

export const IN_THE_BUILDING: CopyState[] = ['available', 'notForLoan', 'repair'];

// Whatever state staff gave a lost copy since, only a return reverses its charge.
export const IS_OUT = fragment`EXISTS (SELECT FROM loans WHERE copy_id = copies.id AND loans.state <> 'returned')`;

const barcodeColumns = (barcode: string) => ({ barcode, barcodeKey: codeKeyOf(barcode) });

const isOnLoan = (): ApiError =>
  fail.conflict`The copy is on loan; return it, or mark the loan as lost, first`;

@Injectable()
export class CopiesService {
  constructor(private readonly desk: Desk) {}

  /** Returns its id. */
  create({ barcode, state, movedIn, ...details }: CreateCopy): Promise<string> {
    return this.desk.act(async ({ tx, today }) => {
      await lockBook(tx, details.bookId);
      const id = uuid();
      await tx.insert(CopyEntity, {
        ...details,
        ...barcodeColumns(barcode ?? (await newCode(tx, 'copy'))),
        id,
        state: state ?? 'available',
        addedOn: movedIn ? null : today,
      });
      await handToLibrary(tx, fragment`${details.bookId}`);
      return id;
    });
  }

  change(id: string, { barcode, state, ...changes }: ChangeCopy): Promise<void> {
    return this.desk.act(async (action) => {
      const { copy, loan, holds } = await lockCopy(action, id);
      if (state) {
        if (copy.state === 'onLoan') throw isOnLoan();
        await requeueHoldOn(action, id, holds);
        if (loan && IN_THE_BUILDING.includes(state))
          await takeBack(action, loan, action.now, state);
        else await setCopyState(action.tx, fragment`${id}`, state);
      }
      await action.tx.update(CopyEntity, id, {
        ...changes,
        ...barcodeColumns(barcode ?? copy.barcode),
        isEdited: true,
      });
    });
  }

  /** Its past loans stay, for the statistics. */
  remove(id: string): Promise<void> {
    return this.desk.act(async (action) => {
      const { copy, holds } = await lockCopy(action, id);
      if (copy.state === 'onLoan') throw isOnLoan();
      await requeueHoldOn(action, id, holds);
      await action.tx.delete(CopyEntity, id);
    });
  }

  takeStock(barcodes: string[]): Promise<StocktakeResult> {
    const typed = new Map(barcodes.map((barcode) => [codeKeyOf(barcode), barcode]));
    const keys = [...typed.keys()];
    return this.desk.act(async ({ tx, now }) => {
      const books = fragment`SELECT book_id FROM copies WHERE barcode_key = ANY(${keys})`;
      const bookIds = await lockBooksOf(tx, books);
      const scanned = fragment`barcode_key = ANY(${keys}) AND book_id = ANY(${bookIds})`;
      const found = fragment`SELECT id FROM copies WHERE ${scanned} AND state = 'missing' AND NOT ${IS_OUT}`;
      await setCopyState(tx, found, 'available');
      const copies = await sql<{ key: string; isOut: boolean }>`
        UPDATE copies SET last_seen_at = ${now} WHERE ${scanned}
        RETURNING barcode_key AS key, ${IS_OUT} AS "isOut" /* not null */`.rows(tx);
      const seen = new Map(copies.map((copy) => [copy.key, copy]));
      const those = (isWanted: (key: string) => unknown): string[] =>
        [...typed].flatMap(([key, barcode]) => (isWanted(key) ? barcode : []));
      return {
        seen: seen.size,
        unknown: those((key) => !seen.has(key)),
        onLoan: those((key) => seen.get(key)?.isOut),
      };
    });
  }
}
