import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { allOf, escapeLike, Parameters, type Selection } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { msg } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';
import { hasNoCard } from '../circulation/reader-status.js';
import { warningsOfCode } from '../desk/codes.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import { codeKeyOf } from '../lending-fields.js';
import { groupKeyOf } from '../records/reader-keys.js';
import {
  type Reader,
  READER_COLUMNS,
  type ReaderFilters,
  type ReaderQuery,
} from '../records/readers.dto.js';

const shownTo = (user: Principal, reader: Reader): Reader =>
  Object.assign(reader, {
    note: isAtDesk(user) ? reader.note : null,
    username: reader.userId ? reader.username : undefined,
  });

function matching(q: string, parameters: Parameters): string {
  const words = foldText(q).split(/[ ,]+/).filter(Boolean);
  const patterns = words.map((word) => `%${escapeLike(word)}%`);
  const byName = words.length > 0 ? `name_key LIKE ALL(${parameters.add(patterns)})` : 'false';
  return `(card_key = ${parameters.add(codeKeyOf(q))} OR ${byName})`;
}

export function readerSelection(filters: ReaderFilters, user: Principal): Selection {
  const { q, group, importId } = filters;
  const parameters = new Parameters();
  const where = allOf(
    visibleTo(user, 'id', parameters),
    q && matching(q, parameters),
    importId && `import_id = ${parameters.add(importId)}`,
    group && `group_key = ${parameters.add(groupKeyOf(group))}`,
  );
  return { table: 'readers', columns: READER_COLUMNS, where, parameters };
}

@Injectable()
export class ReaderLists {
  constructor(private readonly database: Database) {}

  async list(query: ReaderQuery, user: Principal): Promise<Page<Reader>> {
    const page = await readPage<Reader>(this.database, query, readerSelection(query, user));
    page.page = page.page.map((reader) => shownTo(user, reader));
    return page;
  }

  async find(id: string, user: Principal): Promise<Reader> {
    const reader = await this.findBy('id', id, user);
    if (!reader) throw notFound(msg`There is no such reader`);
    if (isAtDesk(user)) reader.warnings = await warningsOfCode(this.database.manager, reader.card);
    return reader;
  }

  async own(user: Principal): Promise<Reader> {
    const reader = await this.findBy('user_id', user.id, user);
    if (!reader) throw hasNoCard();
    return reader;
  }

  withCard(card: string, user: Principal): Promise<Reader | null> {
    return this.findBy('card_key', codeKeyOf(card), user);
  }

  private async findBy(column: string, value: string, user: Principal): Promise<Reader | null> {
    const parameters = new Parameters();
    const [reader] = await this.database.rows<Reader>(
      `SELECT ${READER_COLUMNS} FROM readers WHERE ${column} = ${parameters.add(value)} AND ${visibleTo(user, 'id', parameters)}`,
      parameters.values,
    );
    return reader ? shownTo(user, reader) : null;
  }
}
