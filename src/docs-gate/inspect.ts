import type { Conventions } from './conventions/learn.js';
import type { Edit } from './edits.js';
import type { Site } from './frameworks/site.js';
import type { Library } from './library.js';
import type { Page } from './page/page.js';
import { Lines } from './page/spans.js';
import { pageRules, siteRules, styleRules } from './rules/index.js';
import type { PageContext, Problem, Rule } from './rules/rule.js';
import type { Finding } from './schema.js';
import { silencer } from './silence.js';

/** A finding, with what is needed to compare it across a change and to fix it. */
export interface Fault extends Finding {
  subject: string;
  edits?: Edit[];
}

/** `references` is what another file can break; `fast` is structure and completeness. */
export type Depth = 'full' | 'references' | 'fast';

/** Applies the severities in settings. A doubt stays `info` whatever they say. */
export function faultOf(
  library: Library,
  rule: Rule,
  problem: Omit<Problem, 'at'> & { path: string; line: number },
): Fault[] {
  const chosen = library.settings.rules[rule.name];
  if (chosen === 'off') return [];
  const { path, line, message, subject = message, edits } = problem;
  const isDoubt = problem.severity === 'info' && rule.severity === 'error';
  const severity = (isDoubt ? 'info' : chosen) ?? problem.severity ?? rule.severity;
  return [{ rule: rule.name, severity, path, line, message, subject, edits }];
}

/** Nothing when a comment of the page silences the problem. */
export function faultOn(page: Page, library: Library, rule: Rule, problem: Problem): Fault[] {
  const line = page.lines.at(problem.at);
  if (page.isSilenced(rule.name, line)) return [];
  return faultOf(library, rule, { ...problem, path: page.path, line });
}

export async function inspectPage(
  context: PageContext,
  depth: Depth,
  conventions?: Conventions,
): Promise<Fault[]> {
  const { page, library } = context;
  const faults: Fault[] = [];
  // Once the syntax is broken, the rest of the page is misread, and its style findings would mislead.
  let isBroken = false;
  for (const rule of pageRules) {
    const isWanted = depth === 'full' || (depth === 'references' && rule.concern === 'reference');
    if (!isWanted || (isBroken && rule.concern !== 'reference')) continue;
    for await (const each of rule.check(context))
      faults.push(...faultOn(page, library, rule, each));
    isBroken ||= rule.concern === 'syntax' && faults.length > 0;
  }
  if (!conventions || isBroken || page.frontMatter.fault) return faults;
  for (const rule of styleRules) {
    if (depth !== 'full' && !['structure', 'completeness'].includes(rule.concern)) continue;
    for (const each of rule.check({ ...context, conventions })) {
      faults.push(...faultOn(page, library, rule, each));
    }
  }
  return faults;
}

export async function inspectSite(site: Site, library: Library): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const rule of siteRules) {
    for await (const problem of rule.check(site, library)) {
      const isSilenced = silencer(new Lines((await library.tree.text(problem.path)) ?? ''));
      if (!isSilenced(rule.name, problem.line)) faults.push(...faultOf(library, rule, problem));
    }
  }
  return faults;
}
