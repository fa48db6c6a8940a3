import type { INestApplicationContext } from '@nestjs/common';
import { Principals } from '../../auth/principals.js';
import { audit } from '../../core/audit/audit.js';
import { SERVICE_TABLES } from '../../core/backup/unused-database.js';
import { nowIn } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { OperatorError } from '../../core/errors/operator-error.js';
import { randomToken } from '../../core/text/secrets.js';
import { Passwords } from '../../users/passwords.js';
import { insertUser } from '../../users/user-records.js';
import { type CommandOptions, withServices } from '../with-database.js';
import { BOOKS } from './demo-books.js';
import { PUPILS } from './demo-data.js';
import { playTerm } from './demo-term.js';

const ACCOUNTS = [
  { username: 'demo.librarian', name: 'Demo Librarian', roles: ['ROLE_USER', 'ROLE_LIBRARIAN'] },
  { username: 'demo.pupil', name: PUPILS[0]?.name ?? '', roles: ['ROLE_USER'] },
  { username: 'demo.admin', name: 'Demo Administrator', roles: ['ROLE_USER', 'ROLE_ADMIN'] },
];

function openAccounts(services: INestApplicationContext) {
  return services.get(Database).transaction(async (tx) => {
    await lock(tx, 'demo');
    for (const { tablePath, target } of tx.dataSource.entityMetadatas) {
      if (!SERVICE_TABLES.includes(tablePath) && (await tx.exists(target)))
        throw new OperatorError(
          `The demo needs an empty database, and this one has rows in ${tablePath}; set DATA_DIR to a new folder`,
        );
    }
    const accounts = [];
    for (const { roles, ...person } of ACCOUNTS) {
      const password = randomToken();
      const passwordHash = await services.get(Passwords).hash(password);
      const id = await insertUser(
        tx,
        { ...person, passwordHash, passwordPrintedAt: nowIn(tx) },
        roles,
      );
      await audit(tx, 'user.created', {}, id, { roles });
      accounts.push({ id, username: person.username, password });
    }
    return accounts;
  });
}

/** Fills an empty database with a small school library in mid-term. */
export async function fillDemo(options: CommandOptions): Promise<void> {
  let daysAgo = 0;
  const clock = { now: () => (options.clock ?? Date).now() - daysAgo * 86_400_000 };
  const accounts = await withServices({ ...options, clock }, async (services) => {
    const opened = await openAccounts(services);
    const [librarianId = '', pupilId = ''] = opened.map(({ id }) => id);
    const librarian = await services.get(Principals).of(librarianId);
    await playTerm(services, librarian, pupilId, (days) => (daysAgo = days));
    return opened;
  });
  console.log(
    `The demo library has ${BOOKS.length} books and ${PUPILS.length} readers. Try the card P0002 and the barcode B0051.`,
  );
  console.log('These passwords are shown only this once:');
  for (const { username, password } of accounts) console.log(`  ${username.padEnd(16)}${password}`);
}
