import createClient from 'openapi-fetch';
import { language, locale } from '../ui/language';
import { Failure, type Schemas } from './failure';
import type { paths } from './schema';
import { refreshTokens, tokens } from './tokens';

export { Failure, type Schemas };

// Expired, signed by a key that is gone, or revoked. A refresh mends the first two, and ends the last.
const TOKEN_CODES = ['0302', '0303', '0304'];

/** Sends with the login's token, and once more with a fresh one if that is what it takes. */
export async function withToken<T>(
  send: (authorization?: string) => Promise<T>,
  codeOf: (reply: T) => Promise<string | undefined>,
): Promise<T> {
  const bearer = (): string | undefined =>
    tokens.value ? `Bearer ${tokens.value.token}` : undefined;
  const used = tokens.value;
  const reply = await send(bearer());
  if (!used || !TOKEN_CODES.includes((await codeOf(reply)) ?? '')) return reply;
  await refreshTokens(used);
  return send(bearer());
}

async function failureOf(reply: Response): Promise<Failure> {
  return Failure.of(
    reply.status,
    await reply
      .clone()
      .json()
      .catch(() => undefined),
  );
}

async function send(request: Request): Promise<Response> {
  const reply = await withToken(
    (authorization) => {
      const attempt = request.clone();
      attempt.headers.set('user-lang', language);
      attempt.headers.set('plain-words', locale);
      if (authorization) attempt.headers.set('authorization', authorization);
      return fetch(attempt);
    },
    async (answer) => (answer.status === 401 ? (await failureOf(answer)).code : undefined),
  ).catch((error: unknown) => {
    throw error instanceof Failure ? error : Failure.of(0, undefined);
  });
  if (!reply.ok) throw await failureOf(reply);
  return reply;
}

/** Every call throws a `Failure` unless it succeeds. Cookies would outlive the browser, so none are taken. */
export const api = createClient<paths>({
  baseUrl: location.origin,
  credentials: 'omit',
  fetch: send,
});

/** The body of a call's answer. */
export async function bodyOf<T>(call: Promise<{ data?: T }>): Promise<T> {
  return (await call).data as T;
}

/** Calls once more, with a solved challenge, if the server asks for one. */
export async function withCaptcha<T>(call: (captcha?: string) => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== '0308') throw error;
    const [{ solve }, challenge] = await Promise.all([
      import('./captcha'),
      bodyOf(api.GET('/api/v1/auth/captcha')),
    ]);
    return call(await solve(challenge));
  }
}

/** For a file that needs the token, which a plain link or an img would not send. */
export async function readBlob(path: string, init?: RequestInit): Promise<Blob> {
  return (await send(new Request(path, { ...init, credentials: 'omit' }))).blob();
}

export async function download(path: string, name: string): Promise<void> {
  saveFile(await readBlob(path), name);
}

/** For a query that is put together as text. */
export async function readJson<T>(path: string): Promise<T> {
  return (await (await send(new Request(path, { credentials: 'omit' }))).json()) as T;
}

/** A query for such a path. What is blank is left out. */
export const toQuery = (
  values: Record<string, string | number | boolean | null | undefined>,
): string =>
  new URLSearchParams(
    Object.entries(values).flatMap(([name, value]) =>
      (value ?? '') === '' ? [] : [[name, String(value)]],
    ),
  ).toString();

export function saveFile(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
