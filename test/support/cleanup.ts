import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const steps = [];

export const atEnd = (step) => steps.push(step);
export const pendingSteps = () => steps.length;

export async function cleanUp(keep = 0) {
  while (steps.length > keep) await steps.pop()();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'library-api-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
