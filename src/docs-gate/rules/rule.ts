import type { DocsRuleName } from '../../config/sections/docs.js';
import type { Conventions } from '../conventions/learn.js';
import type { Edit } from '../edits.js';
import type { Site } from '../frameworks/site.js';
import type { Library } from '../library.js';
import type { Page } from '../page/page.js';
import type { Past } from '../past.js';
import type { Finding } from '../schema.js';

export interface Problem {
  /** An offset into the page. */
  at: number;
  message: string;
  /** In place of the rule's own. */
  severity?: Finding['severity'];
  /** What makes it the same problem before and after a change; by default, the message. */
  subject?: string;
  /** The fix, when it needs no judgment. */
  edits?: Edit[];
}

export interface PageContext {
  page: Page;
  site: Site;
  library: Library;
  /** The docs before the change, for finding where a link used to lead. */
  past?: Past;
}

export interface Rule {
  name: DocsRuleName;
  severity: Finding['severity'];
}

export interface PageRule extends Rule {
  /** `reference` rules can be broken from another file; `syntax` rules stop the style rules. */
  concern: 'syntax' | 'reference' | 'markup';
  check: (context: PageContext) => Iterable<Problem> | AsyncIterable<Problem>;
}

/** Applies to the pages that follow the project's style, which changelogs and templates do not. */
export interface StyleRule extends Rule {
  concern: 'structure' | 'completeness' | 'wording' | 'presentation';
  check: (context: PageContext & { conventions: Conventions }) => Iterable<Problem>;
}

export interface SiteProblem extends Omit<Problem, 'at' | 'edits'> {
  path: string;
  line: number;
}

export interface SiteRule extends Rule {
  check: (site: Site, library: Library) => AsyncIterable<SiteProblem>;
}
