import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import type { EntityManager } from 'typeorm';
import type { Permission } from '../access/permissions.js';
import { can, type Principal } from '../access/principal.js';
import { Database } from '../core/database/database.js';
import { sql } from '../core/database/sql.js';
import { ApiError, fail, msg } from '../core/errors/api-error.js';
import { withoutIdleLimit } from '../core/http/connections.js';
import type { TableLimits } from '../formats/tables/limits.js';
import { saveUpload, type Upload } from './upload.js';

const MAX_READERS = 16;
const MAX_UPLOADS_PER_ACCOUNT = 8;
// Uploads past an account's first have places of their own, so they keep no other account out.
const MAX_FURTHER_UPLOADS = 16;

export interface Uploader {
  user: Principal;
  /** The import ends if the account loses this. */
  permission: Permission;
  /** Staff have places and a queue that no reader can take. */
  isStaff: boolean;
  limits: TableLimits;
}

export interface Slot extends Upload {
  /** Aborts, with the error to answer, once the account may no longer import. */
  signal: AbortSignal;
  /** Call this late in the transaction. It locks the account, and throws if that may not import. */
  confirm: (tx: EntityManager) => Promise<void>;
}

interface Holder extends Uploader {
  revoked: AbortController;
  /** Shared by an account's uploads. */
  ownQueue: LimitFunction;
}

async function assertMayImport(tx: EntityManager, { user, permission }: Uploader): Promise<void> {
  const account = await sql<{ isPermitted: boolean }>`
    SELECT EXISTS (
      SELECT FROM user_roles JOIN roles ON roles.name = role_name WHERE user_id = users.id AND ${permission} = ANY(permissions)
    ) AS "isPermitted" FROM users WHERE id = ${user.id} AND enabled`.first(tx);
  if (!account) throw fail.tokenRevoked`Nothing was imported: the account is disabled or deleted`;
  // An access rule may have let in an account that never had the permission.
  if (can(user, permission) && !account.isPermitted)
    throw fail.forbidden`Nothing was imported: it needs the permission ${permission}`;
}

/** Shares this instance's room for uploads, and its time to import them, among the accounts. */
@Injectable()
export class ImportSlots {
  private readonly holders = new Set<Holder>();
  // A running import holds a database connection, and reads need the others.
  private readonly queues = { staff: pLimit(1), readers: pLimit(1) };

  constructor(private readonly database: Database) {
    database.changes.subscribe('accounts', (id) => {
      for (const holder of this.holders) if (!id || id === holder.user.id) this.review(holder);
    });
  }

  /** Receives the request's file, and does the work once it is first in the queue. */
  async run<T>(
    request: IncomingMessage,
    uploader: Uploader,
    work: (slot: Slot) => Promise<T>,
  ): Promise<T> {
    const holder = this.admit(uploader);
    const { signal } = holder.revoked;
    const confirm = async (tx: EntityManager): Promise<void> => {
      await sql`SELECT FROM users WHERE id = ${uploader.user.id} FOR NO KEY UPDATE`.run(tx);
      await assertMayImport(tx, uploader);
    };
    try {
      const upload = await saveUpload(request, uploader.limits, signal);
      return await withoutIdleLimit(request.socket, () =>
        this.whenFirstInQueue(holder, () => work({ ...upload, signal, confirm })),
      ).finally(() => upload.file.close());
    } finally {
      this.holders.delete(holder);
    }
  }

  private admit(uploader: Uploader): Holder {
    const own = [...this.holders].filter(({ user }) => user.id === uploader.user.id);
    const peers = [...this.holders].filter(({ isStaff }) => isStaff === uploader.isStaff);
    const accounts = new Set(peers.map(({ user }) => user.id)).size;
    const hasRoom =
      own.length === 0
        ? uploader.isStaff || accounts < MAX_READERS
        : own.length < MAX_UPLOADS_PER_ACCOUNT && peers.length - accounts < MAX_FURTHER_UPLOADS;
    if (!hasRoom) {
      throw new ApiError('unavailable', msg`Too many imports are under way; try again shortly`, {
        retryAfterSeconds: 10,
      });
    }
    const ownQueue = own[0]?.ownQueue ?? pLimit(1);
    const holder = { ...uploader, ownQueue, revoked: new AbortController() };
    this.holders.add(holder);
    // The account may have changed since the guard saw it.
    this.review(holder);
    return holder;
  }

  /** An account queues one import at a time, so accounts alternate. */
  private whenFirstInQueue<T>(
    { ownQueue, isStaff, revoked }: Holder,
    work: () => Promise<T>,
  ): Promise<T> {
    const { signal } = revoked;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const leaveQueue = (): void => reject(signal.reason as ApiError);
      signal.addEventListener('abort', leaveQueue);
      const start = (): Promise<T> => {
        // From here on the work has the file, and ends itself.
        signal.removeEventListener('abort', leaveQueue);
        signal.throwIfAborted();
        return work();
      };
      ownQueue(() => this.queues[isStaff ? 'staff' : 'readers'](start)).then(resolve, reject);
    });
  }

  private review(holder: Holder): void {
    assertMayImport(this.database.manager, holder).catch((error: unknown) => {
      // If the database could not say, `confirm` still stands between the account and a commit.
      if (error instanceof ApiError) holder.revoked.abort(error);
    });
  }
}
