import { groupBy, sum, unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isBreak, staleUses } from '../../findings/breaks.js';
import {
  contractsIn,
  findingsOf,
  type Finding,
  type FindingOf,
  type RuleName,
} from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { nameOf } from '../../text/paths.js';
import { truncate } from '../../text/phrases.js';
import { describeFinding } from '../../wording/findings.js';
import { spansOf } from '../escape.js';

/** One thing to look at. Its only key picks the sentence in partials/comment/highlight.hbs. */
type Highlight = Record<string, object>;

const mostHighlights = 5;

/** Folds the findings of some rules into a few lines. */
type Folder = (findings: Finding[], report: Report) => Highlight[];

/** A rule that is not listed gets a line for each finding. */
const folders: Partial<Record<RuleName, Folder>> = {
  secret: secrets,
  'broken-import': brokenImports,
  'data-loss': lostData,
  'stale-use': breaks,
  'public-break': breaks,
  'internal-break': breaks,
  'wider-access': widenedAccess,
  'import-cycle': cycles,
  docs: docsErrors,
  'major-upgrade': majorBumps,
  untested,
  'new-dependency': newSurface,
  'new-variable': newSurface,
  'missing-companion': missingCompanions,
  'unusual-file': unusualFiles,
  // The line with the level names it.
  'sensitive-change': () => [],
};

/** The findings that fit above the folds, in their ranking. */
export function findHighlights(report: Report): Highlight[] {
  const open = findingsOf(report).filter(({ accepted }) => !accepted);
  const found = [...groupBy(open, ({ rule }) => folders[rule] ?? oneEach)].map(([fold, group]) =>
    fold(group, report),
  );
  // Each kind gets a place before any kind gets a second, so that one cannot crowd out the rest.
  const byRound = found.flatMap((group) => group.map((highlight, round) => ({ highlight, round })));
  const chosen = new Set(
    byRound
      .toSorted((a, b) => Math.min(a.round, 1) - Math.min(b.round, 1))
      .slice(0, mostHighlights),
  );
  return byRound.filter((entry) => chosen.has(entry)).map(({ highlight }) => highlight);
}

function only<Name extends RuleName>(rule: Name, findings: Finding[]): FindingOf<Name>[] {
  return findings.filter((it): it is FindingOf<Name> => it.rule === rule);
}

/** One line for all of `items`: the first in full, and how many others there are. */
function firstOf<Item>(
  key: string,
  [first, ...others]: Item[],
  view: (item: Item) => object,
): Highlight[] {
  return first ? [{ [key]: { ...view(first), others: others.length } }] : [];
}

function secrets(findings: Finding[]): Highlight[] {
  return firstOf('secret', only('secret', findings), ({ secret: { path, line, rule } }) => ({
    place: `${path}:${line}`,
    rule,
  }));
}

function brokenImports(findings: Finding[], { files }: Report): Highlight[] {
  return [...groupBy(only('broken-import', findings), ({ edge }) => edge.to)]
    .slice(0, 2)
    .map(([path, group]) => ({
      brokenImport: {
        path,
        movedTo: files.find(({ oldPath }) => oldPath === path)?.path,
        importers: group.map((it) => it.path),
      },
    }));
}

function described({ name, detail, kind, path }: Contract): object {
  return { name: truncate(name, 120), detail: truncate(detail, 300), path, [kind]: true };
}

function breaks(findings: Finding[], { architecture }: Report): Highlight[] {
  const deleted = new Set(architecture.brokenImports.map(({ to }) => to));
  const all = contractsIn(findings).filter((it) => !it.destructive && !deleted.has(it.path));
  // Names that broke in the same way share a line, unless each has uses of its own to point at.
  const alike = groupBy(all, (contract) =>
    staleUses(contract).length > 0 ? contract : contract.detail,
  );
  return [...alike.values()].slice(0, 3).flatMap(([contract, ...others], index) => {
    if (!contract) return [];
    const view = {
      ...described(contract),
      uses: contract.uses?.length ?? 0,
      stale: unique(staleUses(contract).map(({ path, line }) => `${path}:${line}`)),
      isPublic: contract.surface === 'public',
      alike: unique(others.map(({ name }) => truncate(name, 80))).filter(
        (name) => name !== contract.name,
      ),
      // The first is sure of a place, so it carries the count of all.
      total: index === 0 && alike.size > 3 ? all.length : 0,
    };
    return [{ breaks: view }];
  });
}

function lostData(findings: Finding[]): Highlight[] {
  return contractsIn(findings)
    .slice(0, 2)
    .map((contract) => ({
      lostData: { ...described(contract), irreversible: contract.reversible === false },
    }));
}

function cycles(findings: Finding[]): Highlight[] {
  return firstOf('cycle', only('import-cycle', findings), ({ files }) => ({
    steps: files.slice(0, 5),
    hidden: Math.max(0, files.length - 5),
    start: files[0],
  }));
}

function widenedAccess(findings: Finding[]): Highlight[] {
  const grants = contractsIn(findings).filter((contract) => !isBreak(contract));
  return firstOf('access', grants, (contract) => ({
    ...described(contract),
    namesFile: spansOf(contract.detail).some(({ text }) => text === nameOf(contract.path)),
  }));
}

function placed(finding: Finding): object {
  const { path, line } = finding;
  return {
    place: line ? `${path}:${line}` : path,
    message: truncate(describeFinding(finding), 300),
  };
}

/** The template's `docs` line is a place and a message, so a user's override of it shows any rule. */
function oneEach(findings: Finding[]): Highlight[] {
  return findings.map((finding) => ({ docs: placed(finding) }));
}

function docsErrors(findings: Finding[]): Highlight[] {
  const urgent = only('docs', findings).filter(
    ({ severity, fault }) => severity === 'error' || fault.rule === 'stale-reference',
  );
  const kinds = groupBy(urgent, ({ fault }) => fault.rule === 'stale-reference');
  return [...kinds.values()].flatMap((group) => firstOf('docs', group, placed));
}

function namesIn(findings: Finding[]): string[] {
  return unique(contractsIn(findings).map(({ name }) => name));
}

function majorBumps(findings: Finding[]): Highlight[] {
  return contractsIn(findings)
    .slice(0, 1)
    .map(({ name, before, after }) => ({
      majorBump: { name, before, after, others: namesIn(findings).slice(1) },
    }));
}

function untested(findings: Finding[]): Highlight[] {
  const unseen = only('untested', findings).filter(({ severity }) => severity !== 'info');
  const lines = sum(unseen.map(({ added }) => added));
  return unseen.length > 0 ? [{ untested: { paths: unseen.map(({ path }) => path), lines } }] : [];
}

function newSurface(findings: Finding[]): Highlight[] {
  return [...groupBy(findings, ({ rule }) => rule)].map(([rule, group]) => ({
    [rule === 'new-dependency' ? 'newDependencies' : 'newVariables']: { names: namesIn(group) },
  }));
}

function missingCompanions(findings: Finding[]): Highlight[] {
  return only('missing-companion', findings)
    .slice(0, 1)
    .map(({ companion }) => ({ companion }));
}

function unusualFiles(findings: Finding[]): Highlight[] {
  return [...groupBy(only('unusual-file', findings), ({ form }) => form)].map(([form, group]) => ({
    [form]: { paths: group.map(({ path }) => path) },
  }));
}
