// Jest on Node.js 20 cannot require() ES modules, so TypeScript is compiled to CommonJS, and the
// runtime leaves dependencies to Node.js.
const compiled = {
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: false,
          },
        },
        module: { type: 'commonjs' },
      },
    ],
  },
  runtime: '<rootDir>/test/support/runtime.js',
  // The clean-up would empty objects that outlive a test file, such as Reflect.
  testEnvironmentOptions: { globalsCleanup: 'off' },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  modulePathIgnorePatterns: ['<rootDir>/(dist|data|test-output)/'],
};

const onPostgres = (displayName) => ({
  ...compiled,
  displayName,
  testMatch: [`<rootDir>/test/**/*.${displayName}-spec.ts`],
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
});

export default {
  testTimeout: 60_000,
  // One more than two cores, since many tests wait for a timer of the service.
  maxWorkers: 3,
  projects: [
    { ...compiled, displayName: 'unit', testMatch: ['<rootDir>/src/**/*.spec.ts'] },
    ...['e2e', 'browser', 'faults', 'clients'].map(onPostgres),
  ],
};
