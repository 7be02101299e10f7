import { isProduction, type Change } from '../../change/change.js';
import { isOwnDocument } from '../../change/generated.js';
import { unique } from '../../collections.js';
import { hunkLines } from '../../git/hunks.js';
import { globMatcher } from '../../text/globs.js';
import { escapePattern } from '../../text/pattern.js';
import { faultOf, faultOn, type Fault } from '../inspect.js';
import type { Library } from '../library.js';
import { isHistory, isMarkdown } from '../page-paths.js';
import type { Page } from '../page/page.js';
import type { Alignment } from '../schema.js';
import { pagesHolding } from '../search.js';
import { isHistorical, memberMentions, mentionsOf, sectionAt } from './mentions.js';
import { isSymbol, unmentioned, wordPattern, type Name } from './names.js';

interface Mention {
  page: Page;
  offsets: number[];
}

const staleReference = { name: 'stale-reference', severity: 'error' } as const;
const needsUpdate = { name: 'needs-update', severity: 'warning' } as const;
/** One page's further mentions of a name are counted, not listed. */
const mostLinesPerPage = 3;

export async function align(
  change: Change,
  library: Library,
  names: readonly Name[],
): Promise<{ alignment: Alignment[]; faults: Fault[] }> {
  const words = names.map(({ word }) => word);
  const paths = await pagesHolding(change.head, library.tree.pages, words);
  const isOld = globMatcher(library.settings.history);
  const current = paths.filter((path) => !isHistory(path) && !isOld(path));
  const pages = (await library.pages(current)).filter(
    (page) => !isOwnDocument(page.path, page.text),
  );
  const mentions = new Map(names.map((name) => [name, findMentions(pages, name)]));
  const suspects = names.filter((name) => isGone(name) && mentions.get(name)?.length);
  const alive = await survivors(change, suspects);

  const alignment: Alignment[] = [];
  const faults: Fault[] = [];
  for (const [name, found] of mentions) {
    if (alive.has(name) || hasMoved(name, names)) continue;
    const { kind, name: title, change: what, breaking } = name.contract;
    const stale = found.flatMap((mention) => staleFaults(library, name, mention));
    const stalePages = unique(stale.map(({ path }) => path));
    const isChanged = what === 'changed' && !isGone(name);
    const unedited = found.filter((mention) => isChanged && !isEdited(change, mention));
    // What still works as written needs one page that tells of the news, not every page.
    const behind = breaking || unedited.length === found.length ? unedited : [];
    const pending = unique([...stalePages, ...behind.map(({ page }) => page.path)]);
    const edited = found.filter((mention) => !unedited.includes(mention));
    const updated = isGone(name)
      ? pagesThatDropped(change, name)
      : edited.map(({ page }) => page.path);

    faults.push(...stale);
    if (breaking && stale.length === 0) faults.push(...outdatedFaults(library, name, behind));
    if (pending.length > 0) {
      alignment.push({ kind, name: title, status: 'needs-update', pages: pending });
    } else if (updated.length > 0) {
      alignment.push({ kind, name: title, status: 'updated', pages: updated });
    } else {
      alignment.push(...unmentioned([name]));
    }
  }
  return { alignment, faults };
}

function isGone({ contract }: Name): boolean {
  return contract.change === 'removed' || contract.renamedTo !== undefined;
}

function hasMoved({ contract }: Name, names: readonly Name[]): boolean {
  return (
    contract.change === 'removed' &&
    names.some(({ contract: other }) => other.change === 'added' && other.name === contract.name)
  );
}

function findMentions(pages: readonly Page[], name: Name): Mention[] {
  const { renamedTo, change } = name.contract;
  return pages.flatMap((page) => {
    const all = page.text.includes(name.word) ? mentionsOf(page, name) : [];
    const offsets = all.filter((at) => change === 'added' || !isHistorical(page, at, renamedTo));
    return offsets.length > 0 ? [{ page, offsets }] : [];
  });
}

function staleFaults(library: Library, name: Name, { page, offsets }: Mention): Fault[] {
  const { name: subject, renamedTo, removedMembers = [] } = name.contract;
  const severity = isGone(name) && name.distinctive ? 'error' : 'warning';

  function report(at: number[], word: string, fate: string): Fault[] {
    const lines = unique(at.map((offset) => page.lines.at(offset))).filter(
      (line) => !page.isSilenced(staleReference.name, line),
    );
    const more =
      lines.length > mostLinesPerPage ? ` (${lines.length} lines of this page name it)` : '';
    return lines.slice(0, mostLinesPerPage).flatMap((line, index) => {
      const message = `The page still names \`${word}\`, which this change ${fate}${index === 0 ? more : ''}.`;
      return faultOf(library, staleReference, {
        path: page.path,
        line,
        subject,
        severity,
        message,
      });
    });
  }

  if (isGone(name)) {
    return report(offsets, subject, renamedTo ? `renames to \`${renamedTo}\`` : 'removes');
  }
  return removedMembers.flatMap((member) => {
    const at = memberMentions(page, offsets, member).filter((each) => !isHistorical(page, each));
    return report(at, member, `removes from \`${subject}\``);
  });
}

/** One finding, on the page that says the most about it. The alignment table names the others. */
function outdatedFaults(library: Library, { contract }: Name, behind: Mention[]): Fault[] {
  const [main] = behind.toSorted((a, b) => b.offsets.length - a.offsets.length);
  if (!main) return [];
  const message = `\`${contract.name}\` ${contract.detail}, and this section was not updated.`;
  const problem = { at: main.offsets[0] ?? 0, message, subject: contract.name };
  return faultOn(main.page, library, needsUpdate, problem);
}

/** Whether the change edits any section of the page that mentions the name. */
function isEdited(change: Change, { page, offsets }: Mention): boolean {
  const hunks = change.files.find(({ path }) => path === page.path)?.hunks ?? [];
  const edits = [...hunkLines(hunks, 'added'), ...hunkLines(hunks, 'deleted')];
  return offsets.some((at) => {
    const { start, end } = sectionAt(page, at);
    const [first, last] = [page.lines.at(start), page.lines.at(end - 1)];
    return edits.some(({ newLine }) => first <= newLine && newLine <= last);
  });
}

function pagesThatDropped(change: Change, { pattern }: Name): string[] {
  return change.files
    .filter(({ path }) => isMarkdown(path))
    .filter(({ hunks }) => hunkLines(hunks, 'deleted').some(({ text }) => text.match(pattern)))
    .map(({ path }) => path);
}

/**
 * Of the removed names, those that the code still has somewhere else, so that a page naming one may
 * be right. This reads the sources, and is asked only about names that a page does mention.
 */
async function survivors(change: Change, names: readonly Name[]): Promise<Set<Name>> {
  const waiting = new Map(names.flatMap((name) => signOfLife(name).map((sign) => [name, sign])));
  const alive = new Set<Name>();
  if (waiting.size === 0) return alive;
  const paths = [...change.head.files.keys()].filter((path) => isProduction(change.kindOf(path)));
  for await (const [path, text = ''] of change.head.texts(paths)) {
    for (const [name, sign] of waiting) {
      if (!text.includes(name.word) || text.search(sign) < 0) continue;
      if (!isSymbol(name.contract) && change.kindOf(path) !== 'source') continue;
      alive.add(name);
      waiting.delete(name);
    }
    if (waiting.size === 0) break;
  }
  return alive;
}

function signOfLife({ contract, word, distinctive, owner }: Name): RegExp[] {
  if (contract.kind === 'route') return [];
  if (contract.kind === 'flag') return [new RegExp(`["']${escapePattern(word)}["' ]`)];
  if (!isSymbol(contract)) return distinctive ? [] : [wordPattern(word)];
  // What is no longer exported is gone for readers, even where it is still declared.
  if (owner || (contract.surface === 'public' && distinctive)) return [];
  const keywords = 'function\\*?|class|def|func|fn|const|let|var|type|interface|enum|struct|as';
  return [new RegExp(`\\b(${keywords}) +${escapePattern(word)}\\b`)];
}
