import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { fragment } from '../../core/database/sql.js';
import { fail, invalidField } from '../../core/errors/api-error.js';
import { type Page, type PageQuery, readPage } from '../../core/http/page.js';
import type { Language } from '../../core/languages/languages.js';
import { msg } from '../../core/languages/phrase.js';
import { readLibrary } from '../../core/library/library-record.js';
import { CopyLists } from '../copies/copy-lists.js';
import { readerSelection } from '../readers/reader-lists.js';
import type { ReaderRow } from '../records/reader-fields.js';
import {
  type CardQuery,
  type LabelQuery,
  MOST_IN_A_PART,
  type Paper,
  type PrintCheck,
  type Printing,
} from './labels.dto.js';
import type { Label } from './layouts.js';
import { labelsOn, type Sheet, sheetFor, shifted } from './sheets.js';

/** A class is kept together, and a list of it reads by name. */
const BY_CLASS = fragment`group_key, name_key, id`;

// Most instances never print, and need not hold these libraries in memory.
const drawing = () => import('./draw-labels.js');

function partOf({ part, start }: Printing, sheet: Sheet): PageQuery {
  const most = labelsOn(sheet);
  if (start > most) throw invalidField('start', msg`must be at most ${most} on this sheet`);
  return { page: (part ?? 1) - 1, size: Math.floor(MOST_IN_A_PART / most) * most };
}

export type Printed = PrintCheck & { pdf?: Buffer; total: number };

@Injectable()
export class LabelsService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly lists: CopyLists,
  ) {}

  async ofCopies(query: LabelQuery, user: Principal, language: Language): Promise<Printed> {
    const sheet = sheetFor(query);
    const found = await this.lists.list(Object.assign(query, partOf(query, sheet)), user);
    const labels = found.page.map(({ title, barcode, callNumber }) => ({
      heading: title,
      code: barcode,
      aside: callNumber,
    }));
    return this.print(labels, found, query, sheet, language);
  }

  async ofReaders(query: CardQuery, user: Principal, language: Language): Promise<Printed> {
    const sheet = sheetFor(query, query.layout ?? undefined);
    const order = query.layout === 'list' || query.byName ? BY_CLASS : fragment`id`;
    const found = await readPage<ReaderRow>(
      this.database,
      partOf(query, sheet),
      readerSelection(query, user),
      order,
    );
    const { name: owner } = await readLibrary(this.database.manager);
    const labels = found.page.map(({ name, card, group }) => ({
      owner,
      heading: name,
      code: card,
      aside: group,
    }));
    return this.print(labels, found, query, sheet, language);
  }

  async testPage(paper: Paper, language: Language): Promise<Buffer> {
    return (await drawing()).drawTestPage({ sheet: shifted(sheetFor(paper), paper), language });
  }

  /** A spine label with nothing on it would be wasted, so there is none. */
  private async print(
    all: Label[],
    found: Page<unknown>,
    query: LabelQuery | CardQuery,
    sheet: Sheet,
    language: Language,
  ): Promise<Printed> {
    if (found.count === 0) throw fail.notFound`Nothing matches, so there is nothing to print`;
    const layout = query.layout ?? 'label';
    const isBlank = ({ aside }: Label): boolean => layout === 'spine' && !aside;
    const labels = all.filter((label) => !isBlank(label));
    const blanks = all
      .filter(isBlank)
      .map(({ code, heading }) => ({ code, heading, reason: 'noCallNumber' as const }));
    const press = { sheet: shifted(sheet, query), language, font: this.settings.labelFont };
    const drawn =
      labels.length > 0
        ? await (await drawing()).drawLabels(labels, layout, query.start - 1, press)
        : { pages: 0, problems: [] };
    return {
      ...drawn,
      labels: labels.length,
      parts: found.total_pages,
      total: found.total_count,
      problems: [...blanks, ...drawn.problems],
    };
  }
}
