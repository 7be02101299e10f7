import { availableParallelism } from 'node:os';

export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  setupFiles: [
    '<rootDir>/test/support/loopback-only.cjs',
    '<rootDir>/test/support/link-in-turn.cjs',
  ],
  reporters: ['default', '<rootDir>/test/support/closing-reporter.js'],
  testTimeout: 120_000,
  // The longest files mostly wait for servers, so two workers more than cores keep the cores busy.
  maxWorkers: availableParallelism() + 2,
  testSequencer: '<rootDir>/test/support/sequencer.js',
  // Tests start git thousands of times, and forking costs more the larger the worker has grown.
  workerIdleMemoryLimit: '250MB',
  // With `--coverage`. Only what runs inside jest counts, not the built CLI, Action or App server.
  // V8 counts every line of a loaded file, comments too, and costs a third of what Babel adds.
  coverageProvider: 'v8',
  collectCoverageFrom: ['src/**/*.ts'],
  coverageReporters: ['text-summary', 'json-summary', 'html'],
  coverageThreshold: { global: { lines: 93, branches: 88, functions: 95 } },
};
