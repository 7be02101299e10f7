import type { Change, Skipped } from '../change/change.js';
import { isOwnDocument } from '../change/generated.js';
import { compareText, firstOfEach, groupBy, memoize, unique } from '../collections.js';
import type { Settings } from '../config/settings.js';
import { messageOf } from '../errors.js';
import type { Contract } from '../facts/contract-schema.js';
import type { Git } from '../git/git.js';
import { hunkLines } from '../git/hunks.js';
import { recentPaths } from '../git/recent-paths.js';
import type { Snapshot } from '../git/snapshot.js';
import { isWithin } from '../text/paths.js';
import { acknowledge } from './acknowledge.js';
import { affectedPages, counterpart } from './affected.js';
import { align } from './alignment/align.js';
import { namesOf } from './alignment/names.js';
import { describeConventions, type ConventionSheet } from './conventions/describe.js';
import { Groups } from './conventions/groups.js';
import { inspectPage, inspectSite, type Depth, type Fault } from './inspect.js';
import { Library } from './library.js';
import { isMarkdown, isSiteSetting, pagesOf } from './page-paths.js';
import type { Page } from './page/page.js';
import { pastOf, type Past } from './past.js';
import type { DocsReport } from './schema.js';
import { findingOf, offerFixes } from './suggestions.js';
import { Tree } from './tree.js';

export interface AuditRequest {
  change: Change;
  settings: Settings;
  contracts: Contract[];
  /** The pull request's body as written, where an author can acknowledge a finding. */
  pullBody?: string;
  /** Only structure and completeness, against the conventions of five pages. */
  fast?: boolean;
  /** Lets the fast mode take the five most recently edited pages. */
  git?: Git;
  /** Every page, and every finding whether or not the change caused it. */
  all?: boolean;
  /** With `all`: only the pages in these files and folders. */
  within?: readonly string[];
}

export interface AuditResult extends DocsReport {
  /** The findings, in the same order, with their fixes. */
  faults: Fault[];
  /** How many pages were checked. */
  pages: number;
  skipped: Skipped[];
}

const severities = ['error', 'warning', 'info'];

/** One check of the docs: finds the faults after a change, less those that were there before. */
export class Audit {
  readonly #skipped: Skipped[] = [];
  readonly #addedLines: Map<string, Set<number>>;

  private constructor(
    readonly request: AuditRequest,
    readonly library: Library,
    readonly past: Past,
    private readonly groups: Groups,
  ) {
    this.#addedLines = new Map(
      request.change.files
        .filter(({ path }) => isMarkdown(path))
        .map(({ path, hunks }) => [path, new Set(hunkLines(hunks, 'added').map((l) => l.newLine))]),
    );
  }

  static async open(request: AuditRequest): Promise<Audit> {
    const { change, settings, git } = request;
    const libraryOf = memoize((snapshot: Snapshot) =>
      Library.open(new Tree(snapshot, pagesOf(snapshot, change, settings)), settings.docs),
    );
    const library = await libraryOf(change.head);
    const past = pastOf(() => libraryOf(change.base), change.files);

    // An audit of everything has no outside, so there the pages are their own measure.
    const exclude = new Set(request.all ? request.within : change.files.map(({ path }) => path));
    const { baseCommit } = change;
    const known = request.fast && git && baseCommit ? await recentPaths(git, baseCommit) : [];
    const groups = new Groups(library, { exclude, recent: request.fast ? known : undefined });
    return new Audit(request, library, past, groups);
  }

  async run(): Promise<AuditResult> {
    const { change, all, fast, pullBody = '' } = this.request;
    const affected = all || fast ? undefined : await affectedPages(change, this.library, this.past);
    const paths = this.library.tree.pages.filter((path) =>
      all ? this.#isAsked(path) : this.#addedLines.has(path) || affected?.has(path),
    );

    const found: Fault[][] = [];
    await this.library.pages(paths);
    for (const path of paths) found.push(await this.#checkPage(path));
    if (!fast) found.push(await this.#checkSites());
    const aligned = await align(change, this.library, namesOf(this.request.contracts));

    const said = [pullBody, ...change.commits.map(({ body }) => body)];
    const wanted = [...found.flat(), ...aligned.faults].filter(({ path }) => this.#isAsked(path));
    const faults = acknowledge(wanted, said).sort(bySeverityAndPlace);
    await offerFixes(faults, this.library);
    return {
      faults,
      findings: faults.map(findingOf),
      alignment: aligned.alignment,
      pages: paths.length - this.#skipped.length,
      skipped: this.#skipped,
    };
  }

  /** Those of the changed pages' groups, or of every group. */
  async conventions(which: 'changed' | 'all'): Promise<ConventionSheet[]> {
    const asked =
      this.request.within && this.library.tree.pages.filter((path) => this.#isAsked(path));
    const changed = (asked ?? [...this.#addedLines.keys()]).flatMap(
      (path) => this.groups.of(path) ?? [],
    );
    const sheets: ConventionSheet[] = [];
    for (const group of which === 'all' && !asked ? this.groups.all : unique(changed)) {
      sheets.push(describeConventions(group, await this.groups.conventions(group)));
    }
    return sheets.sort((a, b) => b.pages - a.pages);
  }

  /** The faults that a changed page had before the change and has no longer, at their old lines. */
  async resolvedFaults(path: string): Promise<Fault[]> {
    const page = await this.library.page(path);
    const now = page ? await this.#inspect(this.library, page, path, 'full') : [];
    const remaining = groupBy(now, (fault) => identity(fault, path));
    const before = await this.#faultsBefore(path, 'full');
    return before.filter((fault) => !remaining.get(identity(fault, path))?.pop());
  }

  async #faultsBefore(path: string, depth: Depth): Promise<Fault[]> {
    const library = await this.past.library();
    const page = await library.page(this.past.before(path));
    return page ? this.#inspect(library, page, path, depth) : [];
  }

  async #checkPage(path: string): Promise<Fault[]> {
    const { all, fast } = this.request;
    const page = await this.library.page(path);
    if (!page) {
      this.#skipped.push({ path, reason: 'not checked as docs: it is over 2 MB, or not text' });
      return [];
    }
    // A marked page among the change's files has only the change's word for its mark.
    if (isOwnDocument(path, page.text) && !this.#addedLines.has(path)) return [];
    const whole = fast ? 'fast' : 'full';
    const depth = all || this.#addedLines.has(path) ? whole : 'references';
    try {
      const faults = await this.#inspect(this.library, page, path, depth);
      if (all || faults.length === 0) return faults;
      return this.#caused(faults, await this.#faultsBefore(path, depth));
    } catch (error) {
      this.#skipped.push({ path, reason: `its docs check failed: ${messageOf(error)}` });
      return [];
    }
  }

  async #inspect(library: Library, page: Page, path: string, depth: Depth): Promise<Fault[]> {
    const group = depth === 'references' ? undefined : this.groups.of(path);
    const conventions = group && (await this.groups.conventions(group));
    const past = library === this.library ? this.past : undefined;
    const context = { page, site: library.siteOf(page.path), library, past };
    return inspectPage(context, depth, conventions);
  }

  async #checkSites(): Promise<Fault[]> {
    const { change, all } = this.request;
    const mayMatter = change.files.some(
      ({ path, status, hunks }) =>
        isSiteSetting(path) ||
        (isMarkdown(path) && (status !== 'modified' || (hunks[0]?.newStart ?? 0) < 20)),
    );
    const found: Fault[][] = [];
    for (const site of all || mayMatter ? this.library.sites : []) {
      const faults = await inspectSite(site, this.library);
      const before = all || faults.length === 0 ? undefined : await this.past.library();
      const former = before && counterpart(site, before);
      found.push(former ? this.#caused(faults, await inspectSite(former, before)) : faults);
    }
    // Both pages of a clash have the fault, but only the edited one caused it.
    const own = found
      .flat()
      .filter(({ rule, path }) => all || rule !== 'sidebar-position' || this.#addedLines.has(path));
    return firstOfEach(own, ({ rule, path, line, subject }) =>
      [rule, path, line, subject].join('\0'),
    );
  }

  /** Where a fault is there more often than before, those on added lines are the new ones. */
  #caused(faults: Fault[], before: Fault[]): Fault[] {
    const old = groupBy(before, (fault) => identity(fault, this.past.after(fault.path)));
    const groups = groupBy(faults, (fault) => identity(fault, fault.path));
    return [...groups].flatMap(([key, same]) =>
      same
        .toSorted((a, b) => Number(this.#isAdded(a)) - Number(this.#isAdded(b)))
        .slice(old.get(key)?.length ?? 0),
    );
  }

  #isAsked(path: string): boolean {
    return this.request.within?.some((place) => isWithin(path, place)) ?? true;
  }

  #isAdded({ path, line }: Fault): boolean {
    return this.#addedLines.get(path)?.has(line) ?? false;
  }
}

function identity({ rule, severity, subject }: Fault, path: string): string {
  return [rule, severity, path, subject].join('\0');
}

function bySeverityAndPlace(a: Fault, b: Fault): number {
  const bySeverity = severities.indexOf(a.severity) - severities.indexOf(b.severity);
  return bySeverity || compareText(a.path, b.path) || a.line - b.line;
}
