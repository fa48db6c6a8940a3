import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { containsAll } from '../../core/database/contains-all.js';
import { Database } from '../../core/database/database.js';
import { allOf, fragment, type Fragment, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { type Page, readPage } from '../../core/http/page.js';
import { foldText } from '../../core/text/fold.js';
import { hasNoCard } from '../circulation/reader-status.js';
import { warningsOfCode } from '../desk/codes.js';
import { isAtDesk, visibleTo } from '../desk/desk-access.js';
import { codeKeyOf } from '../lending-fields.js';
import { IS_OUTSTANDING, readerColumns, type ReaderRow } from '../records/reader-fields.js';
import { groupKeyOf } from '../records/reader-keys.js';
import type { Group, Reader, ReaderFilters, ReaderQuery } from '../records/readers.dto.js';

export const MAX_GROUPS = 5000;

const toReader = ({ username, leftAt, formerGroup, ...reader }: ReaderRow): Reader => ({
  ...reader,
  username: username ?? undefined,
  leftAt: leftAt ?? undefined,
  formerGroup: formerGroup ?? undefined,
});

// As the index has it: "obrien" finds O'Brien.
const PLAIN_NAME = fragment`translate(name_key, '''.ʼʻ', '')`;

function matching(q: string): Fragment {
  const words = foldText(q)
    .replace(/['.ʼʻ]/g, '')
    .split(/[ ,-]+/)
    .filter(Boolean);
  const byName = words.length > 0 ? containsAll(PLAIN_NAME, words) : fragment`false`;
  return fragment`(card_key = ${codeKeyOf(q)} OR ${byName})`;
}

export function readerSelection(
  { q, group, importId, left, outstanding, toPrint }: ReaderFilters,
  user: Principal,
) {
  const where = allOf(
    visibleTo(user, fragment`id`),
    q && matching(q),
    importId && fragment`import_id = ${importId}`,
    group &&
      (left
        ? fragment`lower(former_group) = lower(${group})`
        : fragment`group_key = ${groupKeyOf(group)}`),
    typeof left === 'boolean' && (left ? fragment`left_at IS NOT NULL` : fragment`left_at IS NULL`),
    outstanding && IS_OUTSTANDING,
    toPrint && fragment`is_to_print`,
  );
  return { table: fragment`readers`, columns: readerColumns(isAtDesk(user)), where };
}

@Injectable()
export class ReaderLists {
  constructor(private readonly database: Database) {}

  async list(query: ReaderQuery, user: Principal): Promise<Page<Reader>> {
    const order = query.byName ? fragment`name_key, id` : fragment`id`;
    const page = await readPage<ReaderRow>(
      this.database,
      query,
      readerSelection(query, user),
      order,
    );
    return Object.assign(page, { page: page.page.map(toReader) });
  }

  async find(id: string, user: Principal): Promise<Reader> {
    const reader = await this.findWhere(fragment`id = ${id}`, user);
    if (!reader) throw fail.notFound`There is no such reader`;
    if (isAtDesk(user)) reader.warnings = await warningsOfCode(this.database.manager, reader.card);
    return reader;
  }

  groups(): Promise<Group[]> {
    return sql<Group>`
      SELECT min(group_name) AS group /* not null */, count(*) AS readers, count(*) FILTER (WHERE user_id IS NULL) AS "withoutAccount"
      FROM readers WHERE group_key IS NOT NULL GROUP BY group_key ORDER BY group_key LIMIT ${MAX_GROUPS}`.rows(
      this.database,
    );
  }

  async own(user: Principal): Promise<Reader> {
    const reader = await this.findWhere(fragment`user_id = ${user.id}`, user);
    if (!reader) throw hasNoCard();
    return reader;
  }

  withCard(card: string, user: Principal): Promise<Reader | null> {
    return this.findWhere(fragment`card_key = ${codeKeyOf(card)}`, user);
  }

  private async findWhere(which: Fragment, user: Principal): Promise<Reader | null> {
    const { columns, where } = readerSelection({}, user);
    const reader = await sql<ReaderRow>`SELECT ${columns}
        FROM readers WHERE ${which} AND ${where}`.first(this.database);
    return reader ? toReader(reader) : null;
  }
}
