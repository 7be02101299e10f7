import { checkDocs } from '../../src/jobs/docs/docs.js';
import { withChange } from '../../src/jobs/change/open-change.js';
import { withTestChange } from '../support/change.js';
import { createRepository, type Files } from '../support/repository.js';

/** Every finding in a repository of `files`. */
export async function audit(files: Files) {
  const repository = createRepository();
  const target = repository.commit(files);
  const { findings, skipped } = await withChange({ repo: repository.dir, target }, (opened) =>
    checkDocs(opened, { all: true, cache: false }),
  );
  expect(skipped).toEqual([]);
  return findings;
}

/** The findings that a change from `before` to `after` causes. */
export async function caused(before: Files, after: Files, options = {}) {
  const { findings } = await withTestChange(before, after, (opened) =>
    checkDocs(opened, { cache: false, ...options }),
  );
  return findings;
}

export function places(findings, severity?) {
  return findings
    .filter((finding) => !severity || finding.severity === severity)
    .map(({ path, line, rule }) => `${path}:${line} ${rule}`)
    .sort();
}

/** The lines of `files` that end in `✗ rule`, which is how a fixture marks what must be found. */
export function marked(files: Files) {
  return Object.entries(files)
    .flatMap(([path, text]) =>
      String(text)
        .split('\n')
        .flatMap((line, index) => {
          const rule = /✗ ([a-z-]+)/.exec(line)?.[1];
          return rule ? [`${path}:${index + 1} ${rule}`] : [];
        }),
    )
    .sort();
}

/** `count` pages under docs/, each made by `page` from its number. */
export function pages(count, page, folder = 'docs') {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${folder}/page-${index}.md`, page(index)]),
  );
}
