import { pathBefore, type Change, type ChangedFile } from '../../change/change.js';
import type { Git } from '../../git/git.js';
import { findSecrets, redact } from '../../secrets/secrets.js';
import { decode, normalize } from '../../text/decode.js';

export interface PatchSecret {
  path: string;
  line: number;
  rule: string;
}

/** Git cuts the line that it quotes after `@@` at this length. */
const quotedLength = 80;

/** A patch also carries the lines that it removes, and their neighbours, so those count too. */
export async function findPatchSecrets(
  git: Git,
  change: Change,
  patch: Buffer,
): Promise<PatchSecret[]> {
  const found = new Map<string, PatchSecret>();
  for (const file of [...change.files, ...change.ownDocuments]) {
    if (file.id === file.oldId || file.type === 'submodule') continue;
    for (const [path, id] of [
      [file.path, file.id],
      [pathBefore(file), file.oldId],
    ]) {
      const bytes = path && id ? await git.object(id) : undefined;
      if (!path || !bytes) continue;
      for (const secret of await secretsShown(file, path, bytes, patch)) {
        found.set(`${secret.path}:${secret.line}`, secret);
      }
    }
  }
  return [...found.values()];
}

async function secretsShown(
  file: ChangedFile,
  path: string,
  bytes: Buffer,
  patch: Buffer,
): Promise<PatchSecret[]> {
  const decoded = decode(bytes);
  const text = normalize(decoded?.text ?? bytes.toString('latin1'));
  const secrets = await findSecrets(text, path);
  if (secrets.length === 0) return [];

  const lines = text.split('\n');
  const shown = file.hunks.flatMap((hunk) => hunk.lines.map((line) => line.text)).join('\n');
  // A binary patch holds the whole file, and a hunk can begin in the middle of a key.
  const holdsAll = decoded?.encoding !== 'utf-8' || file.recoded || redact(shown) !== shown;
  return secrets
    .filter(({ line }) => {
      const start = Buffer.from(lines[line - 1]?.trimEnd() ?? '').subarray(0, quotedLength);
      return holdsAll || patch.includes(start);
    })
    .map((secret) => ({ path, ...secret }));
}
