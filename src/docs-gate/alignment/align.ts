import type { Change } from '../../change/change.js';
import { isOwnDocument } from '../../change/generated.js';
import { unique } from '../../collections.js';
import { hunkLines } from '../../git/hunks.js';
import { globMatcher } from '../../text/globs.js';
import { faultOf, type Fault } from '../inspect.js';
import type { Library } from '../library.js';
import { isHistory, isMarkdown } from '../page-paths.js';
import type { Page } from '../page/page.js';
import type { Alignment } from '../schema.js';
import { silencer } from '../silence.js';
import { isHistorical, memberMentions, mentionsOf, sectionAt } from './mentions.js';
import { unmentioned, type Name } from './names.js';
import { survivors } from './survivors.js';

interface Mention {
  page: Page;
  offsets: number[];
}

const staleReference = { name: 'stale-reference', severity: 'error' } as const;
const needsUpdate = { name: 'needs-update', severity: 'warning' } as const;
/** One page's further mentions of a name are counted, not listed. */
const mostLinesPerPage = 3;

/** `paths` are the pages whose text holds any of the names. */
export async function align(
  change: Change,
  library: Library,
  names: readonly Name[],
  paths: readonly string[],
): Promise<{ alignment: Alignment[]; faults: Fault[] }> {
  const isOld = globMatcher(library.settings.history);
  const current = paths.filter((path) => !isHistory(path) && !isOld(path));
  const pages = (await Promise.all(current.map(library.page)))
    .filter((page) => page !== undefined)
    .filter((page) => !isOwnDocument(page.path, page.text));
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
  return pages
    .filter((page) => page.text.includes(name.word))
    .map((page) => {
      const { renamedTo, change } = name.contract;
      const offsets = mentionsOf(page, name);
      const isCurrent = change === 'added';
      return {
        page,
        offsets: offsets.filter((at) => isCurrent || !isHistorical(page, at, renamedTo)),
      };
    })
    .filter(({ offsets }) => offsets.length > 0);
}

function staleFaults(library: Library, name: Name, { page, offsets }: Mention): Fault[] {
  const { contract, distinctive } = name;
  const isSilenced = silencer(page.lines, page.codeBlocks);

  function report(at: number[], subject: string, message: string, isCertain: boolean): Fault[] {
    const lines = unique(at.map((offset) => page.lines.at(offset))).filter(
      (line) => !isSilenced(staleReference.name, line),
    );
    const more = lines.length - mostLinesPerPage;
    return lines.slice(0, mostLinesPerPage).flatMap((line, index) =>
      faultOf(library, staleReference, {
        path: page.path,
        line,
        subject,
        severity: isCertain ? 'error' : 'warning',
        message: `${message}${more > 0 && index === 0 ? ` (${lines.length} lines of this page name it)` : ''}.`,
      }),
    );
  }

  if (isGone(name)) {
    const fate = contract.renamedTo ? `renames to \`${contract.renamedTo}\`` : 'removes';
    const message = `The page still names \`${contract.name}\`, which this change ${fate}`;
    return report(offsets, contract.name, message, distinctive);
  }
  return (contract.removedMembers ?? []).flatMap((member) => {
    const at = memberMentions(page, offsets, member).filter((each) => !isHistorical(page, each));
    const message = `The page still names \`${member}\`, which this change removes from \`${contract.name}\``;
    return report(at, contract.name, message, false);
  });
}

/** One finding, on the page that says the most about it. The alignment table names the others. */
function outdatedFaults(library: Library, { contract }: Name, behind: Mention[]): Fault[] {
  const [main] = behind.toSorted((a, b) => b.offsets.length - a.offsets.length);
  if (!main) return [];
  const { page, offsets } = main;
  const line = page.lines.at(offsets[0] ?? 0);
  if (silencer(page.lines, page.codeBlocks)(needsUpdate.name, line)) return [];
  const message = `\`${contract.name}\` ${contract.detail}, and this section was not updated.`;
  return faultOf(library, needsUpdate, { path: page.path, line, message, subject: contract.name });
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
    .filter(({ hunks }) =>
      hunkLines(hunks, 'deleted').some(({ text }) => text.search(pattern) >= 0),
    )
    .map(({ path }) => path);
}
