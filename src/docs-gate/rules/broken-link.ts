import { posix } from 'node:path';
import { groupBy } from '../../collections.js';
import { folderOf, nameOf } from '../../text/paths.js';
import type { Target } from '../frameworks/site.js';
import { isMarkdown, isPartial, languageOf, withoutPageExtension } from '../page-paths.js';
import type { Link } from '../page/links.js';
import type { Tree } from '../tree.js';
import { encodePath, targetOf } from '../urls.js';
import type { PageContext, PageRule, Problem } from './rule.js';

export const brokenLink: PageRule = {
  name: 'broken-link',
  severity: 'error',
  concern: 'reference',
  async *check(context) {
    yield* deadDestinations(context, 'link');
    yield* undefinedReferences(context);
  },
};

export const missingImage: PageRule = {
  name: 'missing-image',
  severity: 'error',
  concern: 'reference',
  check: (context) => deadDestinations(context, 'image'),
};

function undefinedReferences({ page, site }: PageContext): Problem[] {
  // Definitions may come from an included file, and MkDocs plugins resolve labels across a site.
  if (isPartial(page.path) || site.linksByLabel) return [];
  const suspects = page.references.filter(({ defined, start, end, label }) => {
    // `rows[0][1]` and `[options][file]` in a usage line are not links.
    const follows = /[\w\])\u0001]/.test(page.markup[start - 1] ?? '');
    const isFull = page.markup.slice(start, end).includes('][');
    return !defined && isFull && !follows && /^[\p{L}\d][\p{L}\d ._-]*$/u.test(label);
  });
  if (suspects.length === 0 || (page.dialect !== 'mdx' && site.includesOf(page).length)) return [];
  return suspects.map(({ start, label }) => ({
    at: start,
    severity: 'warning',
    message: `The link label \`[${label}]\` has no definition, so it shows as plain text.`,
  }));
}

/** The links or images of a page whose file or route does not exist. */
async function* deadDestinations(context: PageContext, kind: Link['kind']): AsyncIterable<Problem> {
  const { page, library } = context;
  for (const link of page.links.filter((each) => each.kind === kind)) {
    const target = targetOf(link);
    const resolution = target && (await library.resolve(target, page.path));
    if (!target || !resolution || resolution.status === 'found') continue;

    const base = { at: link.start, subject: link.url };
    const opening = `${kind === 'image' ? 'The image' : 'The link to'} \`${target.path}\``;
    const former = await formerFile(context, target);
    const isRelative = !target.path.startsWith('/') && page.dialect !== 'mdx';
    let doubt = resolution.status === 'undecided' ? resolution.reason : undefined;
    if (isPartial(page.path) && isRelative) doubt = 'it depends on the page that includes this one';
    if (doubt && !former) {
      yield { ...base, severity: 'info', message: `${opening} is not checked: ${doubt}.` };
      continue;
    }

    const intended = former ? context.past?.after(former) : namesake(context, target);
    const exists = intended !== undefined && library.tree.has(intended);
    const path = exists ? await spell(context, target, intended) : undefined;
    const end = link.start + page.textOf(link).search(/[?#]|$/);
    let advice = former && !exists ? `: this change deletes \`${former}\`` : '';
    if (exists) advice = path ? `; it should be \`${path}\`` : `; the file is \`${intended}\``;
    yield {
      ...base,
      message: `${opening} ${kind === 'image' ? 'does not exist' : 'leads nowhere'}${advice}.`,
      edits: path
        ? [{ start: link.start, end, text: encodePath(path), alters: 'destination' }]
        : undefined,
    };
  }
}

/** The file that the same link reached before the change. */
async function formerFile({ page, past }: PageContext, target: Target) {
  const resolution = past && (await (await past.library()).resolve(target, past.before(page.path)));
  return resolution?.status === 'found' ? resolution.path : undefined;
}

const filesByName = new WeakMap<Tree, Map<string, string[]>>();

function nameKey(path: string): string {
  return withoutPageExtension(nameOf(path.replace(/(\.html|\/)$/, ''))).toLowerCase();
}

/** The only file that has the name the link asks for. */
function namesake({ page, site, library }: PageContext, target: Target): string | undefined {
  const { tree } = library;
  const name = nameKey(target.path);
  if (/^(index|readme|license|changelog)$/.test(name)) return undefined;
  if (!filesByName.has(tree)) filesByName.set(tree, groupBy(tree.paths, nameKey));
  const files = (filesByName.get(tree)?.get(name) ?? []).filter((path) => {
    if (!isMarkdown(path)) return !isMarkdown(target.path) && /\.\w+$/.test(name);
    const isReachable = site === library.github || library.siteOf(path) === site;
    return isReachable && path !== page.path && languageOf(path) === languageOf(page.path);
  });
  return files.length === 1 ? files[0] : undefined;
}

/** A way to link to `file` that the site accepts, as near to the author's style as possible. */
async function spell(context: PageContext, target: Target, file: string) {
  const { page, site, library } = context;
  const written = target.path;
  const relative = posix.relative(`/${folderOf(page.path)}`, `/${file}`);
  const near = written.startsWith('./') && !relative.startsWith('.') ? `./${relative}` : relative;
  const route = await site.routeOf?.(file);
  const rooted = file.split('/').map((_, index, parts) => `/${parts.slice(index).join('/')}`);
  const routed = route === undefined || isMarkdown(written) ? [] : [`/${route}`];
  const paths = written.startsWith('/')
    ? [...routed, ...rooted.toReversed(), near]
    : [near, ...routed];

  for (const path of paths) {
    const bare = withoutPageExtension(path).replace(/\/index$/, '/');
    const styled = written.endsWith('.html') && !bare.endsWith('/') ? `${bare}.html` : bare;
    for (const candidate of isMarkdown(written) ? [path] : [styled, path]) {
      const resolution = await library.resolve({ ...target, path: candidate }, page.path);
      if (resolution.status === 'found' && resolution.path === file) return candidate;
    }
  }
  return undefined;
}
