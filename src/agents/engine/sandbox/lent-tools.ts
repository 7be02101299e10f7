import { delimiter } from 'node:path';
import { unique } from '../../../collections.js';
import type { Git } from '../../../git/git.js';
import { activeEnvironments, packagesOnPath } from '../../../git-tools/patch/lending/installed.js';
import { Loan, type Borrower } from '../../../git-tools/patch/lending/loan.js';
import type { Environment } from '../../../system/environment.js';
import { searchPath } from '../../../system/find-program.js';
import { mountsOf } from './mounts.js';
import type { Sandbox } from './sandbox.js';

/**
 * The user's `PATH` and virtual environment lead back to their checkout. In the sandboxes that this
 * returns, they lead to the unit's instead.
 */
export async function lendTools(
  git: Git,
  sandbox: Sandbox,
  borrower: Borrower,
  spareOf: (folder: string) => Promise<string>,
): Promise<Record<'worker' | 'proof', Sandbox>> {
  const { host, bubblewrap } = sandbox;
  const loan = new Loan(git, borrower);
  for (const folder of activeEnvironments(git.root, host)) {
    // Only the sandbox makes the user's own packages read-only.
    loan.link(folder, bubblewrap ? folder : await spareOf(folder));
  }
  // Installers write to the node_modules of the folder they run in, never to one on PATH.
  for (const folder of packagesOnPath(git.root, host)) loan.link(folder);

  const redirect = loan.redirection();
  function redirectWorker(env: Environment): Environment {
    const lent = redirect(env);
    // The agent's own program may be an untracked file of the checkout.
    return { ...lent, PATH: unique([...searchPath(lent), ...searchPath(env)]).join(delimiter) };
  }
  const mounts = [...sandbox.mounts, ...mountsOf('write', [borrower.shelf])];
  return {
    proof: { ...sandbox, mounts, redirect },
    worker: { ...sandbox, mounts, redirect: redirectWorker },
  };
}
