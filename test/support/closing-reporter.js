/** Names every skipped test, and fails the run for one when TEST_SKIP_NONE is set. */
export default class ClosingReporter {
  #filtered;
  #skipped = [];

  constructor({ testNamePattern }) {
    this.#filtered = Boolean(testNamePattern);
  }

  onRunComplete(_contexts, run) {
    this.#skipped = run.testResults
      .flatMap((file) => file.testResults)
      .filter((test) => test.status === 'pending' || test.status === 'todo')
      // Jest reports the tests that `-t` leaves out as skipped too.
      .filter((test) => !this.#filtered || test.fullName.includes('[needs '));
    for (const test of this.#skipped) console.log(`skipped: ${test.fullName}`);
    const failed = run.numFailedTests + run.numRuntimeErrorTestSuites;
    console.log(`${run.numPassedTests} passed, ${failed} failed, ${run.numPendingTests} skipped`);
  }

  getLastError() {
    if (process.env.TEST_SKIP_NONE && this.#skipped.length > 0) {
      return new Error('TEST_SKIP_NONE is set, but tests were skipped.');
    }
  }
}
