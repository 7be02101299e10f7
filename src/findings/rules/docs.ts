import { finding, type Facts } from '../rule.js';

/** The docs gate's errors and warnings, and those that an author has acknowledged. */
export function docs(facts: Facts) {
  return facts.docs.findings
    .filter(({ severity, acknowledged }) => severity !== 'info' || acknowledged)
    .map((fault) => {
      const { severity, path, line, subject, message, acknowledged } = fault;
      // The counts in a message shift from push to push.
      const key = subject ?? message.replace(/\d+/g, '');
      const accepted = acknowledged ? { reason: acknowledged } : undefined;
      return finding('docs', severity, { path, line, key, accepted, fault });
    });
}
