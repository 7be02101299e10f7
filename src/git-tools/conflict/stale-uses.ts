import { unique } from '../../collections.js';
import { declaredIn, isImport, namesIn } from './names.js';
import { splitLines, type Region } from './regions.js';
import type { Removals, RemovedElsewhere } from './removed-elsewhere.js';
import { Version } from './version.js';

/** A line that one side adds, with a name that the other takes away. */
interface StaleUse {
  /** The line as latin1, like those of a region. */
  text: string;
  reason: string;
}

const withoutNames =
  /\.(md|rst|txt|adoc)$|(^|\/)(\.\w*ignore|authors|contributors|changelog|changes|history|news)$/i;

/** Lines can merge without a fault and still not work together. It looks at the whole file. */
export async function findStaleUses(
  path: string,
  contents: Record<keyof Region, Buffer>,
  elsewhere: RemovedElsewhere,
): Promise<StaleUse[]> {
  if (withoutNames.test(path)) return [];
  const [base = [], ours = [], theirs = []] = [contents.base, contents.ours, contents.theirs].map(
    (bytes) => splitLines(bytes.toString()),
  );
  const versions = {
    ours: new Version('ours', path, base, ours),
    theirs: new Version('theirs', path, base, theirs),
  };
  return [
    ...staleIn(versions.theirs, versions.ours, await elsewhere('ours', path)),
    ...staleIn(versions.ours, versions.theirs, await elsewhere('theirs', path)),
  ];
}

function staleIn(user: Version, remover: Version, removals: Removals): StaleUse[] {
  const { path } = user;
  const uses: StaleUse[] = [];
  for (const edit of user.edits) {
    // A name that the replaced lines had is not a new use, nor is one that the new lines declare.
    const known = new Set(user.replacedBy(edit).flatMap((line) => namesIn(line, path)));
    for (const line of edit.lines) {
      if (!isImport(line, path)) for (const name of declaredIn(line)) known.add(name);
      if (remover.adds(line)) continue;
      const names = unique(namesIn(line, path)).filter((name) => !known.has(name));
      const losses = names.flatMap(
        (name) =>
          remover.lossOf(name, edit.start) ??
          remover.lossElsewhere(name, line, removals, user) ??
          [],
      );
      const moved = remover.lossOfModule(line, removals);
      const reasons = moved
        ? [`${moved}, and a new line of ${user.side} imports from there`]
        : losses.map((loss) => `${loss}, and a new line of ${user.side} has that name`);
      const text = Buffer.from(line).toString('latin1');
      uses.push(...reasons.map((reason) => ({ text, reason })));
    }
  }
  return uses;
}
