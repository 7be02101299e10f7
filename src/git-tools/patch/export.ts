import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { mailBetween, type Mail } from '../../git/mail.js';
import { applyPatch, patchBetween, patchId, treeOf, type Application } from '../../git/patches.js';
import { Quarantine } from '../../git/quarantine.js';
import { withScratch } from '../../system/scratch.js';

export interface Patch {
  /** For `git apply`. Not always UTF-8, so keep it as bytes. */
  bytes: Buffer;
  /** As `git patch-id --stable` gives it. */
  id: string;
}

/**
 * The patch from `base` to `head`, each a commit or tree id. No setting or attribute changes its
 * bytes. It is returned only after it has turned a clean `base` into `head`, and `head` back again.
 * With `mail` it is for `git am` too.
 */
export function exportPatch(source: Git, base: string, head: string, mail?: Mail): Promise<Patch> {
  return withScratch('sounding-patch-', async (scratch) => {
    const { git } = await Quarantine.open(source, join(scratch, 'git'));
    const diff = await patchBetween(git, base, head);
    if (diff.length === 0) throw new InputError('The patch would be empty: nothing has changed.');
    const patch = mail ? await mailBetween(git, base, head, mail) : diff;
    const index = join(scratch, 'index');
    await verify(git, { patch, index, onto: base }, head);
    await verify(git, { patch, index, onto: head, mode: 'reverse' }, base);
    return { bytes: patch, id: await patchId(git, diff) };
  });
}

async function verify(git: Git, application: Application, expected: string): Promise<void> {
  const [applied, tree] = await Promise.all([applyPatch(git, application), treeOf(git, expected)]);
  if ('tree' in applied && applied.tree === tree) return;
  const how = application.mode ? 'in reverse' : 'on a clean base';
  const why = 'conflict' in applied ? applied.conflict : 'it gives different files';
  throw new InputError(`The patch does not apply ${how}: ${why}`);
}
