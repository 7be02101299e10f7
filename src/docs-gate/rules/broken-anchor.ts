import { nearest } from '../../text/suggest.js';
import { lettersOf } from '../frameworks/slugs.js';
import type { Anchors } from '../library.js';
import { isPartial } from '../page-paths.js';
import type { Link } from '../page/links.js';
import { encodePath, isExternal, isPlaceholder, splitUrl, targetOf } from '../urls.js';
import type { PageContext, PageRule, Problem } from './rule.js';

/** Anchors that the browser, GitHub or a footnote provides, and fragments that are not anchors. */
const provided = /^(top|readme|L\d+(C\d+)?(-L\d+(C\d+)?)?|fn(ref)?[-:]?\w+|[/!].*|.*(=|:~:).*)$/;

const mostCompared = 1000;

export const brokenAnchor: PageRule = {
  name: 'broken-anchor',
  severity: 'error',
  concern: 'reference',
  async *check(context) {
    for (const link of context.page.links) {
      const problem = link.url.includes('#') && (await checkLink(context, link));
      if (problem) yield problem;
    }
  },
};

async function checkLink(context: PageContext, link: Link): Promise<Problem | undefined> {
  const { page, site, library } = context;
  if (link.kind !== 'link' || isExternal(link.url) || isPlaceholder(link.url)) return undefined;
  const { fragment } = splitUrl(link.url);
  const target = targetOf(link);
  if (fragment === '' || provided.test(fragment)) return undefined;
  if (!target && isPartial(page.path)) return undefined;

  const resolution = target && (await library.resolve(target, page.path));
  const path = resolution ? resolution.status === 'found' && resolution.path : page.path;
  const anchors = path && (await library.anchors(site)(path));
  if (!path || !anchors || holds(context, anchors, fragment)) return undefined;

  const base = { at: link.start, subject: link.url };
  const opening = `${path === page.path ? 'This page' : `\`${path}\``} has no anchor \`#${fragment}\``;
  const before = await anchorsBefore(context, path);
  if (anchors.incomplete && !before?.all.has(fragment)) {
    const message = `${opening} in its source, but its build may add one.`;
    return { ...base, severity: 'info', message };
  }

  const certain = (before && successor(before, anchors, fragment)) ?? respelled(anchors, fragment);
  if (certain === undefined) {
    const similar = anchors.all.size <= mostCompared && nearest(fragment, anchors.all);
    return { ...base, message: `${opening}${similar ? `; the nearest is \`#${similar}\`` : ''}.` };
  }
  const start = page.text.indexOf('#', link.start) + 1;
  return {
    ...base,
    message: `${opening}; it should be \`#${certain}\`.`,
    edits: [{ start, end: link.end, text: encodePath(certain), alters: 'destination' }],
  };
}

function holds({ site, library }: PageContext, anchors: Anchors, fragment: string): boolean {
  if (anchors.all.has(fragment)) return true;
  // GitHub prefixes every id, and its script finds the anchor whatever the case.
  const bare = fragment.replace(/^user-content-/, '').toLowerCase();
  const { ids } = anchors.alike(lettersOf(bare));
  if (site.looseAnchors) return ids.length > 0;
  return site === library.github && ids.some((id) => id.toLowerCase() === bare);
}

/** The link follows another renderer's rules, or spells out a heading that has an id of its own. */
function respelled(anchors: Anchors, fragment: string): string | undefined {
  const letters = lettersOf(fragment);
  const { ids, titled } = anchors.alike(letters);
  const matches = ids.length > 0 ? ids : titled;
  return letters !== '' && matches.length === 1 ? matches[0] : undefined;
}

async function anchorsBefore({ past }: PageContext, path: string): Promise<Anchors | undefined> {
  const library = await past?.library();
  const former = past?.before(path) ?? path;
  return library?.anchors(library.siteOf(former))(former);
}

/** A heading was renamed when a new one stands between the same two neighbours. */
function successor(before: Anchors, after: Anchors, fragment: string): string | undefined {
  const index = before.headings.indexOf(fragment);
  if (index < 0) return undefined;
  const previous = before.headings[index - 1];
  const place = index === 0 ? 0 : after.headings.indexOf(previous) + 1;
  const candidate = after.headings[place];
  const isBetween =
    (index === 0 || place > 0) && after.headings[place + 1] === before.headings[index + 1];
  return isBetween && candidate !== undefined && !before.all.has(candidate) ? candidate : undefined;
}
