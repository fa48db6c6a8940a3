import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { atEnd } from './cleanup.js';

/** Names under .test lead to loopback, and no other name leads anywhere. */
export async function openBrowser(...flags) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path');
  const browser = await chromium.launch({
    executablePath,
    args: [
      ...flags,
      '--no-proxy-server',
      '--disable-quic',
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  atEnd(() => browser.close());
  return browser;
}

export const openPage = async () =>
  (await openBrowser()).newPage({ viewport: { width: 1280, height: 1100 } });
