import { Appointments, type Rescue } from '../auth/admin/appointments.js';
import { KeyRing } from '../auth/tokens/keys/key-ring.js';
import { KeyStore } from '../auth/tokens/keys/key-store.js';
import { checkIsBackup } from '../core/backup/backup-file.js';
import { restoreBackup } from '../core/backup/restore-backup.js';
import { writeBackup } from '../core/backup/write-backup.js';
import { OperatorError, reasonOf } from '../core/errors/operator-error.js';
import { migrate } from '../core/features/migrate.js';
import { SetupLinks } from '../operations/library/setup-links.js';
import { type CommandOptions, withDatabase, withServices } from './with-database.js';

export async function migrateDatabase(options: CommandOptions): Promise<void> {
  const applied = await withDatabase(options, ({ database, features }) =>
    migrate(database, features),
  );
  console.log(applied.length > 0 ? `Applied ${applied.join(', ')}` : 'The database is up to date');
}

export async function printSetupLink(options: CommandOptions): Promise<void> {
  console.log(await withServices(options, (services) => services.get(SetupLinks).onCommand()));
}

export async function appoint(
  options: CommandOptions,
  username: string,
  rescue: Rescue,
): Promise<void> {
  const password = await withServices(options, (services) =>
    services.get(Appointments).appoint(username, rescue),
  );
  console.log(`${username} is an administrator, enabled and unlocked`);
  if (password) console.log(`Password: ${password}`);
}

export async function listKeys(options: CommandOptions): Promise<void> {
  const keys = await withServices(options, (services) => services.get(KeyRing).list());
  if (keys.length === 0)
    console.error(
      'No key opens with these settings: the server has not started yet, or JWT_SECRET is missing',
    );
  for (const { kid, algorithm, expiresAt, signs } of keys) {
    console.log(
      `${kid}  ${algorithm}  ${signs ? 'signs' : 'verifies'}${expiresAt ? ` until ${expiresAt.toISOString()}` : ''}`,
    );
  }
}

export async function rotateKey(options: CommandOptions): Promise<void> {
  console.log(
    `New tokens are signed with key ${await withServices(options, (services) => services.get(KeyStore).rotate({}))}`,
  );
}

export async function deleteKey(options: CommandOptions, kid: string): Promise<void> {
  await withServices(options, (services) => services.get(KeyStore).remove(kid, {}));
  console.log(`Key ${kid} is deleted`);
}

export async function backUp(options: CommandOptions, path: string): Promise<void> {
  const { saved, leftOut } = await withDatabase(options, ({ database, features }) =>
    writeBackup(database.sideConnection(), features, path, (report) => report).catch(
      (error: unknown) => {
        throw new OperatorError(`Cannot back up to ${path}: ${reasonOf(error)}`);
      },
    ),
  );
  console.log(`Wrote ${path}; it holds password hashes and signing keys, so keep it safe`);
  const counts = Object.entries(saved).flatMap(([table, rows]) => (rows ? `${table} ${rows}` : []));
  console.error(`Rows saved: ${counts.join(', ')}`);
  if (leftOut.length > 0)
    console.error(
      `Warning: the backup leaves out what no feature of this program declares: ${leftOut.join(', ')}. See docs/extending.md`,
    );
}

export async function restore(options: CommandOptions, path: string): Promise<void> {
  await checkIsBackup(path);
  await withDatabase(options, ({ database, features, settings }) =>
    restoreBackup(database, features, path, settings.firstAdministrator?.username),
  );
  console.log(`Restored ${path}`);
  console.error('If the service is running, restart it');
}
