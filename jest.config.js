export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  setupFiles: ['<rootDir>/test/support/loopback-only.cjs'],
  reporters: ['default', '<rootDir>/test/support/closing-reporter.js'],
  testTimeout: 120_000,
  maxWorkers: '100%',
  // Tests start git thousands of times, and forking costs more the larger the worker has grown.
  workerIdleMemoryLimit: '250MB',
};
