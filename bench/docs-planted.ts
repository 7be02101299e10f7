// Plants 50 breaks of mixed kinds in a real site, and counts those that are found.
// Usage: npx tsx bench/docs-planted.ts REPOSITORY[@COMMIT]...
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { Audit } from '../src/docs-gate/audit.js';
import { followsStyle } from '../src/docs-gate/conventions/groups.js';
import { applyEdits } from '../src/docs-gate/edits.js';
import type { Heading } from '../src/docs-gate/page/blocks.js';
import type { Link } from '../src/docs-gate/page/links.js';
import type { Page } from '../src/docs-gate/page/page.js';
import { reviewDocs } from '../src/docs-gate/review-docs.js';
import { splitUrl, targetOf } from '../src/docs-gate/urls.js';
import { withChange } from '../src/jobs/change/open-change.js';

interface Break {
  /** `undefined` deletes the file. */
  file: { path: string; text: string | undefined };
  /** Another page that must stay as it is for the break to be of the expected kind. */
  needs?: string;
  expected: { rule: string; path: string; line?: number };
}

/** A link that works before anything is planted. */
interface Live {
  page: Page;
  link: Link;
  path: string;
  target?: Page;
  heading?: Heading;
}

const planted = 50;
let seed = 1;

function pick<Item>(items: readonly Item[]): Item | undefined {
  seed = (seed * 48271) % 2147483647;
  return items[seed % items.length];
}

function kindsOf(pages: Page[], live: Live[]): Record<string, () => Break | undefined> {
  function append(rule: string, text: string, from = pages): Break | undefined {
    const page = pick(from);
    if (!page) return undefined;
    const opening = `${page.text.trimEnd()}\n\n`;
    const expected = { rule, path: page.path, line: opening.split('\n').length };
    return { file: { path: page.path, text: `${opening}${text}\n` }, expected };
  }

  function harm(
    rule: string,
    from: Live[],
    file: (each: Live) => Break['file'],
  ): Break | undefined {
    const each = pick(from);
    if (!each) return undefined;
    const { page, link } = each;
    return {
      file: file(each),
      expected: { rule, path: page.path, line: page.lines.at(link.start) },
    };
  }

  function replace(page: Page, start: number, end: number, text: string): Break['file'] {
    return { path: page.path, text: applyEdits(page.text, [{ start, end, text }]) };
  }

  function anchorElsewhere(): Break | undefined {
    const other = pick(pages)?.path ?? '';
    const siblings = pages.filter(({ path }) => posix.dirname(path) === posix.dirname(other));
    const link = `[More](./${posix.basename(other)}#no-such-heading)`;
    const made = append('broken-anchor', link, siblings);
    return made && { ...made, needs: other };
  }

  const across = live.filter(({ page, path }) => page.path !== path);
  const toPages = across.filter(
    ({ target, page }) => target && !/\.\w\w(-\w\w)?\.mdx$|README/.test(page.path),
  );
  return {
    'missing page': () => append('broken-link', '[More](./no-such-page.md)'),
    'missing definition target': () => append('broken-link', '[more]: ./no-such-page.md'),
    'missing own anchor': () => append('broken-anchor', '[Up](#no-such-heading)'),
    'missing anchor elsewhere': anchorElsewhere,
    'missing image': () => append('missing-image', '![Chart](./no-such-chart.png)'),
    'missing HTML image': () => append('missing-image', '<img alt="A" src="./no-such.png" />'),
    'unclosed code block': () => append('code-fence', '```js\nrun();'),
    placeholder: () => append('placeholder', 'TODO: finish this.'),
    'empty section': () => append('empty-section', '## Further notes'),
    'bad MDX': () =>
      append(
        'mdx-syntax',
        '<Box>\n\nText.',
        pages.filter(({ dialect }) => dialect === 'mdx'),
      ),
    'bad front matter': () => {
      const page = pick(pages);
      const file = page && replace(page, 0, page.frontMatter.end, '---\ntitle: [open\n---\n');
      return file && { file, expected: { rule: 'front-matter', path: file.path } };
    },
    'mistyped link': () =>
      harm(
        'broken-link',
        across.filter(({ link }) => link.kind === 'link'),
        ({ page, link }) =>
          replace(page, link.start, link.end, link.url.replace(/(?=(\.\w+)?\/?(#|$))/, 'x')),
      ),
    'renamed heading': () =>
      harm(
        'broken-anchor',
        live.filter(({ heading }) => heading),
        ({ page, target = page, heading }) =>
          replace(
            target,
            heading?.start ?? 0,
            target.lines.end(heading?.line ?? 1),
            '## Another name',
          ),
      ),
    'deleted page': () => harm('broken-link', toPages, ({ path }) => ({ path, text: undefined })),
    'deleted image': () =>
      harm(
        'missing-image',
        across.filter(({ link }) => link.kind === 'image'),
        ({ path }) => ({
          path,
          text: undefined,
        }),
      ),
  };
}

async function survey(repo: string, commit: string): Promise<{ pages: Page[]; live: Live[] }> {
  return withChange({ repo, target: `${commit}..${commit}` }, async (opened) => {
    const { library } = await Audit.open({ ...opened, contracts: [] });
    const read = await Promise.all(library.tree.pages.filter(followsStyle).map(library.page));
    const pages = read.filter((page) => page !== undefined);
    const live: Live[] = [];
    for (const page of pages) {
      for (const link of page.links) {
        const target = targetOf(link);
        const found = target && (await library.resolve(target, page.path));
        const path = link.url.startsWith('#') ? page.path : found?.status === 'found' && found.path;
        if (!path || (await library.tree.snapshot.bytes(path)) === undefined) continue;
        const linked = await library.page(path);
        const ids = linked ? library.siteOf(page.path).headingIds(linked) : [];
        const { fragment } = splitUrl(link.url);
        // With a twin, the anchor would pass to that one and stay alive.
        const isSole = ids.filter((id) => id === fragment || id === `${fragment}-1`).length === 1;
        const heading = isSole ? linked?.headings[ids.indexOf(fragment)] : undefined;
        live.push({ page, link, path, target: linked, heading });
      }
    }
    return { pages, live };
  });
}

/** Breaks that share no file go into one commit. */
function plant(pages: Page[], live: Live[]): (Break & { kind: string })[][] {
  const kinds = Object.entries(kindsOf(pages, live));
  const commits: { breaks: (Break & { kind: string })[]; paths: Set<string> }[] = [];
  for (let turn = 0, made = 0; made < planted && pages.length > 0; turn++) {
    const [kind = '', make] = kinds[turn % kinds.length] ?? [];
    const each = make?.();
    if (!each) continue;
    made += 1;
    const paths = [each.file.path, each.expected.path, each.needs ?? each.file.path];
    let commit = commits.find((other) => !paths.some((path) => other.paths.has(path)));
    if (!commit) commits.push((commit = { breaks: [], paths: new Set() }));
    commit.breaks.push({ ...each, kind });
    for (const path of paths) commit.paths.add(path);
  }
  return commits.map(({ breaks }) => breaks);
}

function git(repo: string, args: string[], input?: string): string {
  const identity = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd: repo, input, encoding: 'utf8' }).trim();
}

function commitBreaks(repo: string, base: string, breaks: Break[]): string {
  const entries = breaks.map(({ file: { path, text } }) =>
    text === undefined
      ? `0 ${base.replace(/./g, '0')}\t${path}\n`
      : `100644 ${git(repo, ['hash-object', '-w', '--stdin'], text)}\t${path}\n`,
  );
  git(repo, ['read-tree', base]);
  git(repo, ['update-index', '--index-info'], entries.join(''));
  const tree = git(repo, ['write-tree', '--missing-ok']);
  return git(repo, ['commit-tree', '-p', base, '-m', 'Plant breaks', tree]);
}

async function measure(source: string, revision = 'HEAD'): Promise<number> {
  const repo = mkdtempSync(join(tmpdir(), 'sounding-bench-'));
  try {
    execFileSync('git', ['clone', '--quiet', '--shared', '--no-checkout', source, repo]);
    const base = git(repo, ['rev-parse', revision]);
    const { pages, live } = await survey(repo, base);
    const commits = plant(pages, live);
    let missed = 0;
    for (const breaks of commits) {
      const target = commitBreaks(repo, base, breaks);
      const { findings } = await withChange({ repo, target }, (opened) =>
        reviewDocs({ ...opened, contracts: [] }),
      );
      for (const { kind, file, expected } of breaks) {
        const isFound = findings.some(
          ({ rule, path, line, severity }) =>
            rule === expected.rule &&
            path === expected.path &&
            line === (expected.line ?? line) &&
            severity !== 'info',
        );
        if (isFound) continue;
        missed += 1;
        console.log(`missed: ${kind} in ${file.path}, due at ${expected.path}:${expected.line}`);
      }
    }
    const all = commits.flat();
    const kinds = new Set(all.map(({ kind }) => kind)).size;
    console.log(`${source}: ${all.length - missed} of ${all.length} found, of ${kinds} kinds`);
    return missed;
  } finally {
    rmSync(repo, { recursive: true, force: true });
  }
}

for (const argument of process.argv.slice(2)) {
  const [source = '', revision] = argument.split('@');
  if ((await measure(source, revision)) > 0) process.exitCode = 1;
}
