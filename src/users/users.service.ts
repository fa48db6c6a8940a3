import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import {
  type Caller,
  can,
  demand,
  type Principal,
  refuseKeyOnOwnAccount,
} from '../access/principal.js';
import {
  isManager,
  keepingAnAdministrator,
  shieldAdministrator,
} from '../access/roles/administrators.js';
import { addToCollection, removeFromCollection, replaceCollection } from '../books/collections.js';
import { Database } from '../core/database/database.js';
import { fragment, prepared, sql } from '../core/database/sql.js';
import { fail, msg } from '../core/errors/api-error.js';
import { offsetOf, type Page, type PageQuery, toPage } from '../core/http/page.js';
import { rename } from './rename.js';
import { refuseOtherEmail } from './user-fields.js';
import { eraseUser, lockUser } from './user-records.js';
import { UserEntity } from './user.entity.js';
import type { LoggedUser, UpdateUser, User } from './users.dto.js';

type Profile = Omit<LoggedUser, 'roles' | 'permissions' | 'language'> & { language: string | null };

const SELECT_USERS = fragment`
  SELECT id, username AS "userName", name, birth_date AS "birthDate",
    ARRAY(SELECT book_id FROM collection_entries WHERE user_id = users.id ORDER BY book_id) AS "bookIds"`;
// What people read, and their birth date, are private.
const SELECT_STRANGERS = fragment`
  SELECT id, username AS "userName", name, NULL AS "birthDate", '{}'::uuid[] AS "bookIds"`;

@Injectable()
export class UsersService {
  private readonly readProfile;
  private readonly readStranger;

  constructor(private readonly database: Database) {
    this.readProfile = database.batchedRead(
      (ids) => prepared<Profile>`
        ${SELECT_USERS}, language, email, email_verified AS "emailVerified", totp_enabled AS "totpEnabled"
        FROM users WHERE id = ANY(${ids})`,
    );
    this.readStranger = database.batchedRead(
      (ids) => prepared<User>`${SELECT_STRANGERS} FROM users WHERE id = ANY(${ids})`,
    );
  }

  async logged({ id, roles, permissions, lacksSecondFactor }: Principal): Promise<LoggedUser> {
    const { userName, name, birthDate, bookIds, language, email, emailVerified, totpEnabled } =
      await this.profile(id);
    return {
      id,
      userName,
      name,
      birthDate,
      bookIds,
      ...(language && { language }),
      email,
      emailVerified,
      totpEnabled,
      ...(lacksSecondFactor && { totpRequired: true }),
      roles,
      permissions,
    };
  }

  async find(id: string, viewer?: Principal): Promise<User> {
    const maySee = viewer?.id === id || can(viewer, 'users:read:any');
    const user = await (maySee ? this.readProfile(id) : this.readStranger(id));
    if (!user) throw fail.notFound`There is no such user`;
    const { userName, name, birthDate, bookIds } = user;
    return { id, userName, name, birthDate, bookIds };
  }

  async list(query: PageQuery, viewer?: Principal): Promise<Page<User>> {
    const users = await sql<User>`
      ${can(viewer, 'users:read:any') ? SELECT_USERS : SELECT_STRANGERS}
       FROM (SELECT * FROM users ORDER BY id LIMIT ${query.size} OFFSET ${offsetOf(query)}) users
       ORDER BY id`.rows(this.database);
    const own = users.find(({ id }) => id === viewer?.id);
    if (own) Object.assign(own, await this.find(own.id, viewer));
    return toPage(users, await this.database.manager.count(UserEntity), query);
  }

  update(
    id: string,
    { userName, name, birthDate, bookIds, email, language }: UpdateUser,
    { user: caller, actor }: Caller,
  ): Promise<User> {
    return this.change(id, caller, async (tx, user) => {
      refuseOtherEmail(email, user.email, 'POST /api/v1/auth/email/change');
      if (userName && userName !== user.username) await rename(tx, user, userName, caller, actor);
      if (name || birthDate || language)
        await tx.update(UserEntity, id, {
          ...(name && { name }),
          ...(birthDate && { birthDate }),
          ...(language && { language }),
        });
      if (bookIds?.length) await replaceCollection(tx, id, bookIds);
    });
  }

  addBook(id: string, bookId: string, caller: Principal): Promise<User> {
    return this.change(id, caller, (tx) => addToCollection(tx, id, bookId));
  }

  removeBook(id: string, bookId: string, caller: Principal): Promise<User> {
    return this.change(id, caller, (tx) => removeFromCollection(tx, id, bookId));
  }

  async remove(id: string, { user: caller, actor }: Caller): Promise<void> {
    const isDone = await this.database.transaction(async (tx) => {
      await this.lockForChange(tx, id, caller);
      if (await isManager(tx, id)) return false;
      await eraseUser(tx, id, actor);
      return true;
    });
    if (isDone) return;
    // Afresh, since the administrators' lock is always taken before an account's.
    await this.database.transaction((tx) =>
      keepingAnAdministrator(tx, async () => {
        await this.lockForChange(tx, id, caller);
        await eraseUser(tx, id, actor);
      }),
    );
  }

  async demandReadable(id: string, viewer: Principal): Promise<void> {
    if (id === viewer.id) return;
    demand(viewer, 'users:read:any', msg`Reading someone else's collection`);
    if (!(await this.database.manager.existsBy(UserEntity, { id })))
      throw fail.notFound`There is no such user`;
  }

  private async profile(id: string): Promise<Profile> {
    const profile = await this.readProfile(id);
    if (!profile) throw fail.notFound`There is no such user`;
    return profile;
  }

  private async change(
    id: string,
    caller: Principal,
    work: (tx: EntityManager, user: UserEntity) => Promise<void>,
  ): Promise<User> {
    await this.database.transaction(async (tx) =>
      work(tx, await this.lockForChange(tx, id, caller)),
    );
    return this.find(id, caller);
  }

  private async lockForChange(
    tx: EntityManager,
    id: string,
    caller: Principal,
  ): Promise<UserEntity> {
    refuseKeyOnOwnAccount(caller, id);
    if (id !== caller.id) {
      demand(caller, 'users:write:any', msg`Changing someone else's account`);
      await shieldAdministrator(tx, id, caller);
    }
    return lockUser(tx, id);
  }
}
