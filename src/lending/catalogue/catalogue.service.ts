import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { AccessRulesService } from '../../access/rules/access-rules.service.js';
import { Database } from '../../core/database/database.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { toPage } from '../../core/http/page.js';
import { msg } from '../../core/languages/phrase.js';
import { PolicyService } from '../policy/policy.service.js';
import { readBooks } from './catalogue-books.js';
import type { BookWithSimilar, CataloguePage, CatalogueQuery, Shelves } from './catalogue.dto.js';
import { facetsOf } from './facets.js';
import { findBooks } from './find-books.js';
import { ShelfListEntity } from './shelf-list.entity.js';
import { readShelves } from './shelves.js';
import { similarIds } from './similar-books.js';
import { viewerOf } from './viewer.js';

@Injectable()
export class CatalogueService {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
    private readonly rules: AccessRulesService,
  ) {}

  async browse(query: CatalogueQuery, user?: Principal): Promise<CataloguePage> {
    const { database } = this;
    const [viewer, { today }] = [await viewerOf(this.rules, user), await this.policy.moment()];
    if ((query.available && !viewer.seesAvailability) || (query.location && !viewer.seesCopies))
      throw user ? fail.forbidden`This route is closed` : new ApiError('noCredential');
    const list = query.list
      ? await database.manager.findOneBy(ShelfListEntity, { id: query.list, published: true })
      : undefined;
    if (list === null)
      throw new ApiError('notFound', msg`There is no such list`, { field: 'list' });

    const { ids, total, counted, isCapped, loosened } = await findBooks(
      database,
      query,
      today,
      list?.bookIds,
    );
    const booksOf = await readBooks(database, ids, viewer, query);
    return Object.assign(toPage(booksOf(ids), total, query), {
      facets: await facetsOf(database, counted, viewer, query.available ?? false),
      capped: isCapped,
      searched_for: loosened?.searchedFor,
      ignored_words: loosened?.ignoredWords,
      list_name: list?.name,
      shelves: query.shelves ? await readShelves(database, today, viewer, query.brief) : undefined,
    });
  }

  async shelves(user?: Principal): Promise<Shelves> {
    return readShelves(
      this.database,
      (await this.policy.moment()).today,
      await viewerOf(this.rules, user),
    );
  }

  async find(id: string, user?: Principal): Promise<BookWithSimilar> {
    const viewer = await viewerOf(this.rules, user);
    const [book] = (await readBooks(this.database, [id], viewer))([id]);
    if (!book) throw fail.notFound`There is no such book`;
    const ids = await similarIds(this.database, book);
    return Object.assign(book, { similar: (await readBooks(this.database, ids, viewer))(ids) });
  }
}
