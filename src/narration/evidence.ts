import type { Change, ChangedFile, FileKind } from '../change/change.js';
import { groupBy, sum } from '../collections.js';
import { claimsOf } from '../render/html/claims.js';
import type { Fact } from '../render/html/ledger.js';
import type { Hunk } from '../git/hunks.js';
import type { Report } from '../report/schema.js';
import { createRedactor } from '../secrets/secrets.js';
import { truncate } from '../text/phrases.js';

export interface Excerpt {
  path: string;
  /** Diff lines, each opening with `+`, `-` or a space. */
  diff: string;
}

/** All that a model is shown of a change, and so all that it may speak of. */
export interface Evidence {
  facts: Fact[];
  excerpts: Excerpt[];
  /** How many facts and hunks did not fit. */
  leftOut: number;
}

const kindWeights: Partial<Record<FileKind, number>> = { source: 6, test: 4, config: 3, docs: 1 };
const marks = { added: '+', deleted: '-', context: ' ' };
/** In these, a value that looks harmless may still be a secret. */
const credentialFile =
  /(^|\/)(\.env[^/]*|\.(npmrc|netrc|pypirc|pgpass|htpasswd)|credentials|id_[a-z\d]+)$|\.(env|pem|key|tfvars|tfstate)$/i;
const longestLine = 240;
const smallestExcerpt = 60;

/** Every provider counts differently. Three bytes to a token errs on the high side for code. */
export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 3);
}

export function pathsOf({ sources }: Fact): string[] {
  return sources.flatMap((source) => ('path' in source ? [source.path] : []));
}

export function factLine(fact: Fact): string {
  const [path] = pathsOf(fact);
  return `${fact.id} (${fact.certainty}${path ? `, ${path}` : ''}): ${fact.claim}`;
}

export function excerptText({ path, diff }: Excerpt): string {
  return `File ${path}\n${diff}`;
}

export async function gatherEvidence(
  report: Report,
  change: Change,
  tokens: number,
): Promise<Evidence> {
  const redact = await createRedactor(change);
  const { facts: sheet, breaks } = claimsOf(report);
  const hunks = rankedHunks(report, change);
  let left = tokens;

  function fits(text: string, reserve = 0): boolean {
    const cost = estimateTokens(text) + 1;
    if (cost > left - reserve) return false;
    left -= cost;
    return true;
  }

  /** A fact about the whole change, or about something that it breaks. */
  function isHeadline(fact: Fact): boolean {
    return pathsOf(fact).length === 0 || breaks.has(fact.id);
  }

  const facts = sheet
    .toSorted((a, b) => Number(isHeadline(b)) - Number(isHeadline(a)))
    .filter((fact) => fits(factLine(fact), tokens * 0.4));
  const excerpts: Excerpt[] = [];
  // No hunk may crowd out the others.
  const share = left / Math.min(hunks.length, 4);
  for (const { file, hunk } of hunks) {
    if (left < smallestExcerpt) break;
    const path = redact(file.path);
    const room = Math.min(share, left) - estimateTokens(path) - 5;
    const excerpt = { path, diff: opening(redact(diffOf(hunk)), room) };
    if (excerpt.diff !== '' && fits(excerptText(excerpt))) excerpts.push(excerpt);
  }
  const leftOut = sheet.length - facts.length + hunks.length - excerpts.length;
  return { facts, excerpts, leftOut };
}

function rankedHunks(report: Report, change: Change): { file: ChangedFile; hunk: Hunk }[] {
  const contracts = groupBy(report.contracts, ({ path }) => path);
  return change.files
    .filter(({ kind, path }) => kind in kindWeights && !credentialFile.test(path))
    .flatMap((file) => {
      const own = contracts.get(file.path) ?? [];
      const stakes = Math.min(6, sum(own.map(({ breaking }) => (breaking ? 4 : 1))));
      const weight = (kindWeights[file.kind] ?? 0) + stakes;
      return file.hunks.map((hunk) => {
        const changed = hunk.lines.filter(({ type }) => type !== 'context').length;
        return { file, hunk, weight: weight + Math.min(5, Math.log2(changed + 1)) };
      });
    })
    .sort((a, b) => b.weight - a.weight);
}

function diffOf({ lines }: Hunk): string {
  return lines.map(({ type, text }) => marks[type] + text).join('\n');
}

/** Cutting comes after redacting: half a secret is no longer recognised. */
function opening(diff: string, tokens: number): string {
  const kept: string[] = [];
  let left = tokens;
  for (const whole of diff.split('\n')) {
    const line = truncate(whole, longestLine);
    left -= estimateTokens(`${line}\n`);
    if (left < 1) return kept.length > 0 ? [...kept, ' …'].join('\n') : '';
    kept.push(line);
  }
  return kept.join('\n');
}
