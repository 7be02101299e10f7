import type { ChangedFile } from '../../change/change.js';
import { tally, unique } from '../../collections.js';
import { words } from '../../text/phrases.js';
import { votesOn, winnerOf, type Precedent } from './precedents.js';

const container =
  /^(src|lib|libs|source|app|apps|packages|pkg|internal|cmd|crates|modules|main|java|tests?|docs?|index|mod|__init__|\..*|)$/;
const longestScope = 30;

/** The parts that all these paths begin with, without extensions. */
function sharedParts(files: readonly ChangedFile[]): string[] {
  const [first = [], ...others] = files.map(({ path }) =>
    path.replace(/(?<=[^/])\.[^/]*$/, '').split('/'),
  );
  const end = first.findIndex((part, at) => others.some((parts) => parts[at] !== part));
  return end < 0 ? first : first.slice(0, end);
}

/** The known scope that names the deepest part of the path, and the most of it. */
function namedByPath(parts: readonly string[], known: readonly string[]): string | undefined {
  const spelled = `/${parts.flatMap(words).join('/')}/`;
  const matches = known.flatMap((scope) => {
    const wanted = `/${words(scope).join('/')}/`;
    const at = spelled.lastIndexOf(wanted);
    return at < 0 || container.test(words(scope).join('/'))
      ? []
      : { scope, end: at + wanted.length };
  });
  return matches.sort((a, b) => b.end - a.end || b.scope.length - a.scope.length)[0]?.scope;
}

/** A scope as this repository would give it, which may be none. */
export function chooseScope(
  files: readonly ChangedFile[],
  type: string,
  precedents: readonly Precedent[],
  allowed: readonly string[],
): string | undefined {
  const habits = precedents.flatMap(({ conventional }) => conventional ?? []);
  const used = habits.flatMap(({ scope }) => scope ?? []);
  const known = allowed.length > 0 ? allowed : unique(used);
  const source = files.filter(({ kind }) => kind === 'source');
  const parts = sharedParts(source.length > 0 ? source : files);

  const votes = votesOn(files, precedents)
    .filter(({ scope }) => scope === undefined || known.includes(scope))
    .map((vote) => ({ choice: vote.scope, weight: vote.weight * (vote.type === type ? 1 : 0.3) }));
  const usual = winnerOf(votes);
  const named = namedByPath(parts, known);
  const isSettled = usual && usual.share > 0.5 && usual.weight > (named ? 0.25 : 0.1);
  const isScoping = allowed.length > 0 || used.length >= habits.length / 4;

  let scope = isScoping ? named : undefined;
  if (isSettled && (usual.choice || !scope || usual.weight > 1)) scope = usual.choice;
  else if (isScoping && !scope && allowed.length === 0 && source.length > 0) {
    scope = newScope(parts, precedents);
  }
  return scope === type || (scope?.length ?? 0) > longestScope ? undefined : scope;
}

/** The part of the path at the depth where this repository's scopes usually are. */
function newScope(parts: readonly string[], precedents: readonly Precedent[]): string | undefined {
  const depths = precedents.flatMap(({ conventional, files }) => {
    const found = files.map(({ path }) =>
      path
        .split(/[/.]/)
        .filter((part) => !container.test(part))
        .indexOf(conventional?.scope ?? '/'),
    );
    return found.filter((depth) => depth >= 0).slice(0, 1);
  });
  const depth = tally(depths)[0]?.[0] ?? 0;
  const telling = parts.filter((part) => !container.test(part) && /^[\p{L}\d_-]+$/u.test(part));
  return telling[depth] ?? telling.at(-1);
}
