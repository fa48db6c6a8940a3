import { open, stat } from 'node:fs/promises';
import { constants, gunzipSync } from 'node:zlib';
import { OperatorError, reasonOf } from '../errors/operator-error.js';

export const NO_BACKUP = 'it is not a library-api backup';
const WHAT_TO_GIVE = 'give the file that library-api backup wrote';
const OUR_START = '{"format":"library-api backup';
const LOOK_ALIKES: [RegExp, string][] = [
  [/^$/, `it is empty; ${WHAT_TO_GIVE}`],
  [/^PGDMP|^toc\.dat/, 'pg_dump made it, so load it with pg_restore'],
  [/^--\s+-- PostgreSQL database/, 'pg_dump made it, so load it with psql'],
  [/^\{"format":"library-api backup/, 'it has been unpacked, so compress it with gzip again'],
  [/^PK|^[ -~\xef\xbb\xbf]*[,;\t]/, 'for a table of books, use library-api import'],
];

async function faultOf(path: string): Promise<string | undefined> {
  const entry = await stat(path);
  if (entry.isDirectory())
    return `it is a folder; ${WHAT_TO_GIVE}, or set DATA_DIR to a copied data folder`;
  // A pipe can be read only once.
  if (!entry.isFile()) return undefined;
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(4096)).finally(() => file.close());
  const head = buffer.subarray(0, bytesRead);
  const isPacked = head[0] === 0x1f && head[1] === 0x8b;
  const start = (
    isPacked ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head
  ).toString('latin1', 0, 4096);
  if (isPacked && start.startsWith(OUR_START)) return undefined;
  return LOOK_ALIKES.find(([pattern]) => pattern.test(start))?.[1] ?? WHAT_TO_GIVE;
}

/** Says what to do with a file that is something else, before any database is made for it. */
export async function checkIsBackup(path: string): Promise<void> {
  try {
    const fault = await faultOf(path);
    if (fault) throw new Error(`${NO_BACKUP}: ${fault}`);
  } catch (error) {
    throw new OperatorError(`Cannot restore ${path}: ${reasonOf(error)}`);
  }
}
