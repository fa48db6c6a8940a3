// One login for all of a browser's tabs. It is kept in sessionStorage, so that it goes with the browser.
import { signal } from '@preact/signals';
import { Failure, type Schemas } from './failure';

export type Tokens = Pick<Schemas['Tokens'], 'token' | 'refreshToken'>;

const KEY = 'library-login';
const ANSWER_MS = 150;
// A browser can bring closed tabs back with their storage. A reload is quicker than this.
const LONGEST_RELOAD_MS = 15_000;

export const tokens = signal<Tokens | null>(null);

const tabs = new BroadcastChannel(KEY);
tabs.onmessage = ({ data }: MessageEvent<Tokens | null | 'ask'>) => {
  if (data !== 'ask') tokens.value = data;
  else if (tokens.value) tabs.postMessage(tokens.value);
};

// Stored only while the page is away, so that a browser which is killed leaves nothing.
addEventListener('pagehide', () => {
  if (tokens.value)
    sessionStorage.setItem(KEY, JSON.stringify({ ...tokens.value, leftAt: Date.now() }));
});
addEventListener('pageshow', ({ persisted }) => {
  // From the back button's cache, where no logout could reach it.
  if (persisted) location.reload();
});

export function setTokens(next: Tokens | null): void {
  tokens.value = next && { token: next.token, refreshToken: next.refreshToken };
  tabs.postMessage(tokens.value);
}

/** Another tab's tokens go first, since they are the newer if the two differ. */
export async function restoreTokens(): Promise<void> {
  const stored = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as
    (Tokens & { leftAt: number }) | null;
  tabs.postMessage('ask');
  await new Promise((resolve) => setTimeout(resolve, ANSWER_MS));
  // Only now, since the page may be reloaded again while it waits.
  sessionStorage.removeItem(KEY);
  if (!tokens.value && stored && Date.now() - stored.leftAt < LONGEST_RELOAD_MS) setTokens(stored);
}

async function trade(spent: Tokens): Promise<void> {
  // Another tab may have done it, and its message be on the way.
  await new Promise((resolve) => setTimeout(resolve, 20));
  if (tokens.value?.token !== spent.token) return;
  const reply = await fetch('/api/v1/auth/refresh', {
    method: 'POST',
    credentials: 'omit',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ refreshToken: spent.refreshToken }),
  });
  const body: unknown = await reply.json().catch(() => undefined);
  // A logout meanwhile stands.
  if (!tokens.peek()) return;
  if (reply.ok) setTokens(body as Tokens);
  else if (reply.status === 401) setTokens(null);
  else throw Failure.of(reply.status, body);
}

let refreshing: Promise<void> | undefined;

/** Plain HTTP has no locks across tabs. There, the server's grace lets two tabs spend one token. */
export function refreshTokens(spent: Tokens): Promise<void> {
  const inTurn = async (): Promise<void> => {
    await (isSecureContext ? navigator.locks.request(KEY, () => trade(spent)) : trade(spent));
  };
  return (refreshing ??= inTurn().finally(() => (refreshing = undefined)));
}
