// Jest would compile and run the service and its packages anew for each test file, which takes
// seconds. Here Node.js loads them, once for each worker, so jest.mock() does not reach them.
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import JestRuntime from 'jest-runtime';

const folder = (name) => join(import.meta.dirname, '../..', name, sep);
const [SRC, DIST, TEST] = ['src', 'dist', 'test'].map(folder);

// What a test's own modules must have in common with NestJS: the store of the decorators, and the
// classes that are recognised by identity.
const SHARED_GLOBALS = { Reflect, Array, Boolean, Date, Error, Number, Object, String };

// These accept a plain object only from their own context, so they are loaded in the test's.
const LOADED_BY_JEST = ['write-excel-file/node'];

/** What Node.js is to load for an import, unless Jest loads it. */
function nativeTarget(from, name) {
  if (name.startsWith('.')) {
    // Tests under test/ get the built service. Unit tests get the source beside them.
    const path = resolve(dirname(from), name);
    return from.startsWith(TEST) && path.startsWith(SRC) ? path.replace(SRC, DIST) : undefined;
  }
  const isOurs = from.startsWith(TEST) || from.startsWith(SRC);
  return isOurs && !isBuiltin(name) && !LOADED_BY_JEST.includes(name) ? name : undefined;
}

export default class Runtime extends JestRuntime {
  constructor(config, environment, ...rest) {
    super(config, environment, ...rest);
    Object.assign(environment.global, SHARED_GLOBALS);
  }

  requireModuleOrMock(from, name) {
    const target = nativeTarget(from, name);
    return target ? createRequire(from)(target) : super.requireModuleOrMock(from, name);
  }
}
