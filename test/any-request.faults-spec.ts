import fc from 'fast-check';
import { requestsFor } from './support/arbitraries.js';
import { loadDocument } from './support/openapi.js';
import { createBook, logIn, reader, withRoles } from './support/people.js';
import { startService } from './support/service.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const numRuns = Number(process.env.FUZZ_RUNS ?? 100);

it('answers any request as the OpenAPI document says, and never with 500', async () => {
  const api = await startService({ JWT_ALGORITHM: 'ES256' });
  const openapi = await loadDocument(api);
  const neverSucceeded = [];

  for (const operation of openapi.operations) {
    // The examples' password, so that requests which need it can succeed.
    const account = { password: 'quiet-reading-room-42' };
    let caller = await withRoles(api, ['ROLE_ADMIN'], account);
    const [other, book] = [await reader(api), await createBook(caller)];
    const requests = requestsFor(operation, openapi, [other.id, book.id, caller.sid]);
    const statuses = [];
    await fc.assert(
      fc.asyncProperty(requests, fc.nat(9), async ({ url, body }, die) => {
        const reply = await (die === 5 ? api : caller).send(operation.method, url, body);
        expect(reply.status).toBeLessThan(500);
        expect(openapi.mismatch(operation, reply)).toBeUndefined();
        statuses.push(reply.status);
        if (reply.body?.errors?.[0].code === '0304') caller = await logIn(api, caller);
      }),
      { seed, numRuns, endOnFailure: true },
    );
    if (Math.min(...statuses) >= 300) neverSucceeded.push(operation.name);
    await api.sql('DELETE FROM access_rules');
  }

  // A few need a secret that cannot be drawn. If many failed, the test would prove little.
  expect(neverSucceeded.length).toBeLessThan(openapi.operations.length / 4);
}, 900_000);
