import { computed, effect, signal } from '@preact/signals';
import { api, bodyOf, Failure, type Schemas, withCaptcha } from './client';
import { loadLibrary } from './library';
import { restoreTokens, setTokens, tokens } from './tokens';

interface Session {
  user: Schemas['LoggedUser'];
  policy: Schemas['LendingPolicy'];
}

/** Null when nobody is logged in, and undefined until that is known. */
export const session = signal<Session | Failure | null | undefined>(undefined);

const known = computed(() => (session.value instanceof Failure ? undefined : session.value));
export const user = computed(() => known.value?.user);
export const policy = computed(() => known.value?.policy);

export type Permission = Schemas['LoggedUser']['permissions'][number];

export const can = (permission: Permission): boolean =>
  user.value?.permissions.includes(permission) ?? false;

/** Also after a change to the account or the policy. */
export async function loadSession(): Promise<void> {
  try {
    const [account, rules] = await Promise.all([
      bodyOf(api.GET('/api/v1/users/logged')),
      bodyOf(api.GET('/api/v1/lending/policy')),
    ]);
    // Afterwards, so that the token is a fresh one.
    await loadLibrary();
    session.value = tokens.peek() && { user: account, policy: rules };
    if (can('lending:desk')) sessionStorage.setItem(AT_DESK, '');
    else if (user.value) sessionStorage.removeItem(AT_DESK);
  } catch (error) {
    session.value = tokens.peek() && Failure.from(error);
  }
}

export async function logIn(body: Schemas['Login']): Promise<void> {
  setTokens(
    await withCaptcha((captcha) =>
      bodyOf(api.POST('/api/v1/auth/login', { body: { ...body, captcha } })),
    ),
  );
}

const AT_DESK = 'library-at-desk';

/** Staff were logged in here before the page was reloaded, and may go on scanning. */
export const wasAtDesk = sessionStorage.getItem(AT_DESK) !== null;

const hasLoggedOut = signal(!wasAtDesk);

/** There was a login, and nobody logged out here. */
export const hasLoginEnded = computed(() => !tokens.value && !hasLoggedOut.value);

/** The tokens go first, so that none stays if the server cannot be reached. */
export async function logOut(): Promise<void> {
  const refreshToken = tokens.value?.refreshToken;
  hasLoggedOut.value = true;
  sessionStorage.removeItem(AT_DESK);
  setTokens(null);
  await api
    .POST('/api/v1/auth/logout', { body: { refreshToken }, keepalive: true })
    .catch(() => undefined);
}

const loginId = computed(() => {
  const claims = tokens.value?.token.split('.')[1]?.replaceAll('-', '+').replaceAll('_', '/');
  return claims && (JSON.parse(atob(claims)) as { sid: string }).sid;
});

export async function startSession(): Promise<void> {
  await Promise.all([restoreTokens(), loadLibrary()]);
  effect(() => {
    session.value = loginId.value ? undefined : null;
    if (!loginId.value) return;
    hasLoggedOut.value = false;
    queueMicrotask(() => void loadSession());
  });
}
