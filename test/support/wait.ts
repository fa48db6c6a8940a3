import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };

/** Retries until `probe` returns something truthy. */
export async function until(probe, limitMs = 20_000) {
  const deadline = Date.now() + limitMs;
  // Less often as the wait goes on, since a probe of the database opens a connection.
  for (let pauseMs = 25; ; pauseMs = Math.min(pauseMs + 2, 100)) {
    const result = await probe();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Still waiting for ${probe}`);
    await sleep(pauseMs);
  }
}

/** The longest that a change may take to reach another instance. */
export const propagation = () => sleep(1000);

export const times = (count, work) =>
  Promise.all(Array.from({ length: count }, (_, index) => work(index)));

/** As `times`, where the order matters. */
export async function inTurn(count, work) {
  const results = [];
  while (results.length < count) results.push(await work(results.length));
  return results;
}

export function tally(replies) {
  const counts = {};
  for (const { status } of replies) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}
