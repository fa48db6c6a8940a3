import { fetchBytes, type FetchLimits } from './fetch-bytes.js';

export async function fetchJson(url: string, limits: FetchLimits): Promise<unknown> {
  const headers = { accept: 'application/json', ...limits.headers };
  return JSON.parse((await fetchBytes(url, { ...limits, headers })).toString());
}
