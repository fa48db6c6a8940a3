import { rmSync } from 'node:fs';

export default async function stopPostgres() {
  if (!globalThis.testPostgres) return;
  await globalThis.testPostgres.server.leave();
  rmSync(globalThis.testPostgres.folder, { recursive: true, force: true });
}
