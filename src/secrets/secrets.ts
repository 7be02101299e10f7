import pLimit from 'p-limit';
import { pathBefore, type Change, type ChangedFile, type FileKind } from '../change/change.js';
import { unique } from '../collections.js';
import { hunkLines } from '../git/hunks.js';
import type { Snapshot } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { decodeText } from '../text/decode.js';
import { lineFinder } from '../text/line-finder.js';
import { maskMatches, valueMasker } from './mask.js';
import { contextRules, matchSecrets, mayBeVendorToken, type Match } from './patterns.js';
import { isPlaceholder, looksRandom, readsAsName } from './placeholders.js';
import { identifyTokens } from './vendors.js';

export interface Secret {
  line: number;
  rule: string;
}

type Found = Match & { line: number };

interface FileScan {
  file: ChangedFile;
  before: Found[];
  after: Found[];
}

function locate(text: string, path: string): Found[] {
  const lineAt = lineFinder(text);
  return matchSecrets(text, path).map((match) => ({ ...match, line: lineAt(match.start) }));
}

/** The matches that are worth an alarm, one for each line or private key. */
async function confirm<Item extends Found & { path?: string }>(
  found: Item[],
): Promise<(Item & Secret)[]> {
  // A key is long enough to hold "fake" by chance.
  const real = found.filter(({ rule, value }) => rule === 'private-key' || !isPlaceholder(value));
  const vendors = await identifyTokens(
    unique(real.filter(mayBeVendorToken).map(({ value }) => value)),
  );
  return real
    .flatMap((match) => {
      const rule = vendors.get(match.value) ?? match.rule;
      return rule ? [{ ...match, rule }] : [];
    })
    .filter((match, index, all) => {
      const last = all[index - 1];
      if (!last || last.path !== match.path || last.rule !== match.rule) return true;
      return match.line - last.line > (match.rule === 'private-key' ? 1 : 0);
    });
}

/** Where `text` holds a secret, and of which kind. Never the value. */
export async function findSecrets(text: string, path: string): Promise<Secret[]> {
  const secrets = await confirm(locate(text, path));
  return secrets.map(({ line, rule }) => ({ line, rule }));
}

/** Lines from the middle of a private key, as a hunk or snippet shows them. */
const keyLine =
  /^([-+ \t"']{0,20})(?=.{0,63}[G-Z])(?=.{0,63}[g-z])([A-Za-z0-9+/]{64,76})(?=(\\n)?["', +]*$)/gm;

/** Masks whatever looks like a secret. It masks more than `findSecrets` reports, and keeps every line. */
export function redact(text: string): string {
  if (text.length < 12) return text;
  return maskMatches(text, matchSecrets(text)).replace(
    keyLine,
    (line, lead: string, value: string) => (readsAsName(value) ? line : `${lead}[redacted]`),
  );
}

const scans = new WeakMap<Change, Promise<FileScan[]>>();

async function scanVersion(change: Change, side: Snapshot, path?: string): Promise<Found[]> {
  const bytes = path === undefined ? undefined : await side.blob(path, limits.secretBytes);
  if (path === undefined || !bytes) return [];
  const text = decodeText(bytes);
  if (text !== undefined) return locate(text, path);
  // A few control characters make any file binary. Among such bytes, context means nothing.
  if (change.kindOf(path) === 'asset') return [];
  return locate(bytes.toString('latin1'), path).filter(({ rule }) => !contextRules.has(rule ?? ''));
}

/** Whole files are read, since a hunk can start in the middle of a key and a snippet can leave its hunk. */
async function scanFile(change: Change, file: ChangedFile): Promise<FileScan> {
  const [before, after] = await Promise.all([
    scanVersion(change, change.base, pathBefore(file)),
    scanVersion(change, change.head, file.path),
  ]);
  return { file, before, after };
}

function scanFiles(change: Change): Promise<FileScan[]> {
  const [small, large] = [pLimit(64), pLimit(1)];
  const files = [...change.files, ...change.ownDocuments].filter(({ id, oldId }) => id !== oldId);
  return Promise.all(
    files.map((file) => (file.hunks.length > 0 ? small : large)(() => scanFile(change, file))),
  );
}

function scan(change: Change): Promise<FileScan[]> {
  const scanned = scans.get(change) ?? scanFiles(change);
  scans.set(change, scanned);
  return scanned;
}

/** Tests make up credentials of every kind, and docs and data files make up passwords. */
function isIllustration({
  kind,
  rule,
  value,
}: Secret & { kind: FileKind; value: string }): boolean {
  if (!contextRules.has(rule)) return false;
  return kind === 'docs' || kind === 'asset' ? !looksRandom(value) : kind === 'test';
}

/** The secrets on added lines. One that was only moved or reformatted is not new. */
export async function findAddedSecrets(change: Change): Promise<(Secret & { path: string })[]> {
  const scanned = await scan(change);
  const known = new Set(scanned.flatMap(({ before }) => before.map(({ value }) => value)));
  const added = scanned.flatMap(({ file, after }) => {
    if (after.length === 0) return [];
    const lines = new Set(hunkLines(file.hunks, 'added').map((line) => line.newLine));
    // A file that is too large or binary has no hunks, and there a new value is an added one.
    return after
      .filter(
        ({ line, value }) => (lines.has(line) || file.hunks.length === 0) && !known.has(value),
      )
      .map((match) => ({ ...match, path: file.path, kind: file.kind }));
  });
  return (await confirm(added))
    .filter((secret) => !isIllustration(secret))
    .map(({ path, line, rule }) => ({ path, line, rule }));
}

/** Like `redact`, and also masks every value found in the changed files, in whatever context. */
export async function createRedactor(change: Change): Promise<(text: string) => string> {
  const values = (await scan(change))
    .flatMap(({ before, after }) => [...before, ...after])
    .map(({ value }) => value)
    // A password that is a plain word is masked only where it is assigned: it may also name a folder.
    .filter((value) => !/^[a-z]{1,11}$/i.test(value));
  const maskValues = valueMasker(new Set(values));
  return (text) => redact(maskValues(text));
}
