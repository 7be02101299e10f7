import type { Change, ChangedFile, Skipped } from '../change/change.js';
import { Snapshot } from '../git/snapshot.js';
import { Audit, type AuditRequest } from './audit.js';
import { editBytes, type Edit } from './edits.js';
import type { Fault } from './inspect.js';
import type { Finding } from './schema.js';
import { fixableByPage } from './suggestions.js';

export interface FixedFile {
  path: string;
  mode: string;
  bytes: Buffer;
  /** In order: a text that was checked, and the edits to it. */
  passes: { text: string; edits: Edit[] }[];
}

export interface DocsFix {
  files: FixedFile[];
  fixed: Finding[];
  /** At their lines in the fixed files. */
  remaining: Finding[];
  skipped: Skipped[];
}

const mostPasses = 5;

/** Repeats until nothing is left to fix, since closing a code block uncovers the text that it hid. */
export async function findFixes(request: AuditRequest): Promise<DocsFix> {
  const files = new Map<string, FixedFile>();
  let fixed: Finding[] = [];
  for (let pass = 0; ; pass++) {
    const change = withFixes(request.change, files);
    const { faults, findings, skipped } = await (await Audit.open({ ...request, change })).run();
    const edited = pass < mostPasses ? await applyPass(change.head, faults, files) : new Set();
    if (edited.size === 0)
      return { files: [...files.values()], fixed, remaining: findings, skipped };
    fixed = fixed.concat(findings.filter(({ fixable, path }) => fixable && edited.has(path)));
  }
}

/** Adds to `files`, and gives the paths that it edited. */
async function applyPass(head: Snapshot, faults: Fault[], files: Map<string, FixedFile>) {
  const edited = new Set<string>();
  for (const [path, fixable] of fixableByPage(faults)) {
    const [original, text = ''] = await Promise.all([head.bytes(path), head.text(path)]);
    const edits = fixable.flatMap((fault) => fault.edits ?? []);
    const bytes = original && editBytes(original, text, edits);
    if (!bytes) continue;
    const passes = [...(files.get(path)?.passes ?? []), { text, edits }];
    files.set(path, { path, mode: head.files.get(path)?.mode ?? '100644', bytes, passes });
    edited.add(path);
  }
  return edited;
}

/** The change as it would be read once the fixes are written. */
function withFixes(change: Change, fixes: ReadonlyMap<string, FixedFile>): Change {
  if (fixes.size === 0) return change;
  const contents = new Map([...fixes].map(([path, { bytes }]) => [path, bytes]));
  const changed = new Set(change.files.map(({ path }) => path));
  const joined = [...fixes.keys()]
    .filter((path) => !changed.has(path))
    .map((path): ChangedFile => ({
      ...{ path, status: 'modified', kind: 'docs', type: 'file' },
      ...{ binary: false, added: 0, deleted: 0, hunks: [] },
    }));
  const head = new EditedSnapshot(change.head, contents);
  return { ...change, head, files: [...change.files, ...joined] };
}

class EditedSnapshot extends Snapshot {
  constructor(
    private readonly original: Snapshot,
    private readonly contents: ReadonlyMap<string, Buffer>,
  ) {
    super(original.id, original.files, () => Promise.resolve(undefined));
  }

  override async bytes(path: string): Promise<Buffer | undefined> {
    return this.contents.get(path) ?? this.original.bytes(path);
  }
}
