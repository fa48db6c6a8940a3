import { Readable } from 'node:stream';

export interface FetchLimits {
  timeoutMs: number;
  maxBytes: number;
  headers?: Record<string, string>;
  /** Without it, any redirect fails. */
  mayFollow?: (to: URL) => boolean;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 4;

/** The server answered, but not with what was asked for, and would do so again. */
export class NotServed extends Error {}

async function open(url: URL, signal: AbortSignal, { headers, mayFollow }: FetchLimits) {
  for (let [at, hops] = [url, 0]; ; hops++) {
    const response = await fetch(at, { headers, redirect: 'manual', signal });
    if (response.status === 200 && response.body) return response.body;
    await response.body?.cancel();
    const { status } = response;
    if (!REDIRECTS.includes(status))
      throw new (status === 404 ? NotServed : Error)(`The answer has status ${status}`);
    at = new URL(response.headers.get('location') ?? '', at);
    if (hops === MAX_REDIRECTS || !mayFollow?.(at))
      throw new NotServed('The answer is a redirect that may not be followed');
  }
}

/** Any status but 200 fails. The time-out covers the redirects and the body. */
export async function fetchBytes(url: string, limits: FetchLimits): Promise<Buffer> {
  const signal = AbortSignal.timeout(limits.timeoutMs);
  // fetch holds its signal weakly, and forgets it if garbage is collected while the body stalls.
  const body = Readable.fromWeb(await open(new URL(url), signal, limits), { signal });
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limits.maxBytes) throw new NotServed(`The answer is over ${limits.maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
