import { cleanUp, pendingSteps } from './cleanup.js';

// What a test starts ends with that test, and what beforeAll starts ends with the file.
let shared = 0;
beforeEach(() => {
  shared = pendingSteps();
});
afterEach(() => cleanUp(shared));
afterAll(() => cleanUp());

expect.extend({
  toFailWith({ status, body, text }, wantedStatus, code) {
    return {
      pass:
        status === wantedStatus &&
        body?.errors?.[0]?.code === code &&
        !Number.isNaN(Date.parse(body.timestamp)),
      message: () => `expected ${wantedStatus} with code ${code}, got ${status} ${text}`,
    };
  },
  toAnswer({ status, text }, wanted) {
    return { pass: status === wanted, message: () => `expected ${wanted}, got ${status} ${text}` };
  },
});
