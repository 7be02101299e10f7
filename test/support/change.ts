import { analyze } from '../../src/jobs/analyze/analyze.js';
import { withChange } from '../../src/jobs/change/open-change.js';
import { createRepository, type Files } from './repository.js';

/** Commits `before`, then `after`, and hands `{ git, change, settings }` to `use`. */
export function withTestChange(before: Files, after: Files, use, message?) {
  const repository = createRepository(before);
  const target = repository.commit(after, message);
  return withChange({ repo: repository.dir, target }, use);
}

/** The report for a commit that turns `before` into `after`. */
export function reportOn(before: Files, after: Files, message?) {
  return withTestChange(before, after, (opened) => analyze(opened, { cache: false }), message);
}
