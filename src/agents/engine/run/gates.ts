import { createClassifier } from '../../../change/file-kind.js';
import type { DiffEntry } from '../../../git/diff.js';
import type { Git } from '../../../git/git.js';
import { entryType, type Snapshot } from '../../../git/snapshot.js';
import { scopeMatcher } from '../../plan/scope.js';
import { contextRules } from '../../../secrets/patterns.js';
import { findSecrets } from '../../../secrets/secrets.js';
import { decodeText } from '../../../text/decode.js';
import { globMatcher } from '../../../text/globs.js';
import { folderOf } from '../../../text/paths.js';
import { count, list } from '../../../text/phrases.js';
import { quotation, Setback } from './setback.js';
import type { Unit } from './unit.js';

export interface Diff {
  /** Can read the blobs of both sides. */
  git: Git;
  base: Snapshot;
  entries: readonly DiffEntry[];
}

const kindOf = createClassifier({}, () => undefined);

/** How many findings a reason names. */
const quoted = 3;

function summary(findings: readonly string[]): string {
  return quotation(list(findings, quoted), Infinity);
}

/** Both ends of a rename count, and so does the place that a link points to. */
export async function checkScope(diff: Diff, unit: Unit): Promise<void> {
  const inScope = scopeMatcher(unit.scope);
  const isProtected = globMatcher(unit.protectedPaths ?? []);
  function allowed(path: string): boolean {
    return inScope(path) && !isProtected(path);
  }

  const strays: string[] = [];
  for (const { path, oldPath, mode = '', id = '' } of diff.entries) {
    for (const touched of oldPath ? [oldPath, path] : [path]) {
      if (!allowed(touched)) strays.push(isProtected(touched) ? `${touched} (protected)` : touched);
    }
    if (entryType(mode) === 'submodule') strays.push(`${path} (a nested repository)`);
    if (entryType(mode) !== 'symlink') continue;
    const target = String(await diff.git.object(id));
    const destination = linkDestination(diff, path, target);
    if (!destination || !allowed(destination)) strays.push(`${path} (a link to ${target})`);
  }
  if (strays.length === 0) return;
  const reason = `The change goes outside the unit's scope: ${summary(strays)}.`;
  throw new Setback('scope_overlap_conflict', 'fresh-tree', reason, strays.join('\n'), { quoted });
}

/** `undefined` for a link that leaves the tracked files, or whose way leads through another link. */
function linkDestination(
  { base, entries }: Diff,
  path: string,
  target: string,
): string | undefined {
  if (target.startsWith('/')) return undefined;
  let place = folderOf(path);
  for (const segment of target.split('/').filter((name) => name !== '' && name !== '.')) {
    if (segment.toLowerCase() === '.git' || (segment === '..' && place === '')) return undefined;
    place = segment === '..' ? folderOf(place) : `${place}/${segment}`.replace(/^\//, '');
    const { mode = '' } =
      entries.find((entry) => entry.path === place) ?? base.files.get(place) ?? {};
    if (entryType(mode) === 'symlink') return undefined;
  }
  return place;
}

/** `known` holds the agent's own keys, which need match no pattern. */
export async function checkSecrets(diff: Diff, known: readonly string[]): Promise<void> {
  const findings: string[] = [];
  for (const entry of diff.entries) findings.push(...(await secretsIn(diff.git, entry, known)));
  if (findings.length === 0) return;
  const reason = `The change adds ${count(findings.length, 'secret')}: ${summary(findings)}.`;
  throw new Setback('safety_regression_risk', 'give-up', reason, findings.join('\n'), { quoted });
}

async function secretsIn(git: Git, entry: DiffEntry, known: readonly string[]): Promise<string[]> {
  const { path } = entry;
  if (known.some((key) => path.includes(key))) return ["a file's name (the agent's own key)"];
  const [before, after] = await Promise.all([textOf(git, entry.oldId), textOf(git, entry.id)]);
  if (known.some((key) => after.includes(key) && !before.includes(key))) {
    return [`${path} (the agent's own key)`];
  }
  const secrets = await findSecrets(after, path);
  if (secrets.length === 0) return [];
  const oldLines = new Set(before.split('\n').map((line) => line.trim()));
  const lines = after.split('\n');
  // Tests are full of made-up passwords, which only their surroundings mark as secret.
  const lenient = kindOf(path) === 'test';
  return secrets
    .filter(({ line }) => !oldLines.has(lines[line - 1]?.trim() ?? ''))
    .filter(({ rule }) => !(lenient && contextRules.has(rule)))
    .map(({ line, rule }) => `${path}:${line} (${rule})`);
}

/** A binary file is read too, since one NUL byte would otherwise hide a token. */
async function textOf(git: Git, id: string | undefined): Promise<string> {
  const bytes = id && (await git.object(id));
  return bytes ? (decodeText(bytes) ?? bytes.toString('latin1')) : '';
}
