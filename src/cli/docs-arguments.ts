import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isMarkdown, pagesOf } from '../docs-gate/page-paths.js';
import { InputError } from '../errors.js';
import { withGit } from '../git/git.js';
import { resolveCommit } from '../git/refs.js';
import type { OpenChange } from '../jobs/change/open-change.js';
import { isWithin } from '../text/paths.js';
import { fromRoot } from './options.js';

/** `[target] [pages...]`. A name that is both a branch and a folder is the branch; `./docs` is the folder. */
export async function splitArguments(
  repo: string,
  names: readonly string[],
): Promise<{ target?: string; places: string[] }> {
  const [first, ...rest] = names;
  if (first === undefined) return { places: [] };
  const mayBePlace = isMarkdown(first) || existsSync(resolve(repo, first));
  const isPlace =
    mayBePlace &&
    !(await withGit(
      repo,
      async (git) => (await resolveCommit(git, first)) ?? resolveCommit(git, `origin/${first}`),
    ));
  return isPlace ? { places: [...names] } : { target: first, places: rest };
}

export function pathInRepository(root: string, repo: string, file: string): string {
  const path = fromRoot(root, repo, file);
  if (!/^\.\.(\/|$)/.test(path)) return path;
  throw new InputError(`${file} is outside the repository. Name files under ${root}.`);
}

/** The places from the repository's root. One that holds no page is refused, with the cause. */
export function pagePlaces(opened: OpenChange, repo: string, places: readonly string[]): string[] {
  const { git, change, settings } = opened;
  const pages = pagesOf(change.head, change, settings);
  return places.map((place) => {
    const path = pathInRepository(git.root, repo, place);
    if (pages.some((page) => isWithin(page, path))) return path;
    throw new InputError(`${place} ${whyNoPage(opened, path)}`);
  });
}

function whyNoPage({ change }: OpenChange, path: string): string {
  const held = [...change.head.files.keys()].filter((file) => isWithin(file, path));
  const page = held.find(isMarkdown);
  if (held.length === 0) return 'is not in the repository, or git ignores it. Check the path.';
  if (page === undefined) return 'is not a Markdown page or a folder of them.';
  if (change.head.files.get(page)?.type !== 'file')
    return 'is a link. Name the page that it leads to.';
  const kind = change.kindOf(page);
  return kind === 'docs'
    ? 'is left out by `docs.ignore` in the settings.'
    : `counts as ${kind}, not as docs. To check it, list it under \`files.docs\` in the settings.`;
}
