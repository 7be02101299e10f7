import { defuse } from '../../render/escape.js';
import { InputError, messageOf } from '../../errors.js';
import { findProposal, propose } from '../../github/propose.js';
import type { Proven } from '../../agents/engine/run/unit.js';
import { exportPatch } from '../../git-tools/patch/export.js';
import { redact } from '../../secrets/secrets.js';
import { truncate } from '../../text/phrases.js';
import type { Brief } from '../../agents/issues/brief.js';
import {
  branchPrefix,
  entryFor,
  unitId,
  type Delivery,
  type Entry,
  type Problem,
} from '../../agents/issues/state.js';
import { isOwnedBy, recordProposal, recordProven } from '../../agents/issues/transitions.js';
import type { Proposed } from '../../agents/issues/transitions.js';
import { renderPull } from '../../agents/issues/views.js';
import { analyze } from '../analyze/analyze.js';
import { withChange } from '../change/open-change.js';
import { remoteAccess } from '../change/open-pull.js';
import { reviewPull } from '../review/review.js';
import type { Scene } from './scene.js';

/** A patch longer than this is linked, not shown. */
const shownPatchBytes = 20_000;

/** An issue's title as a subject line that mentions nobody and closes nothing. */
export function subjectOf({ step }: Entry): string {
  return defuse(truncate(step, 200));
}

/**
 * Hands over a proven change, unless this runner has lost its claim. The intent is recorded before
 * anything is pushed, which is also the last check of the claim. Resolves to what prevented it.
 */
export async function deliver(
  scene: Scene,
  number: number,
  proven: Proven & { notes?: string },
  mode: Brief['delivery'],
): Promise<Problem | undefined> {
  const { remote, branch, owner } = scene;
  const { commit, base, notes } = proven;
  const { defaultBranch: baseBranch, tips } = await remote.knownHeads();
  const proofs = proven.proofs.map(({ command, output }) => ({ command: redact(command), output }));
  const delivery: Delivery = { commit, base, baseBranch, proofs, notes };
  const files = [];
  if (mode === 'patch_first') {
    const { bytes } = await exportPatch(remote.git, base, commit);
    const path = `patches/${unitId(number)}.patch`;
    const text = bytes.length <= shownPatchBytes ? redact(bytes.toString()) : undefined;
    delivery.patch = { path, text };
    files.push({ path, content: bytes });
  } else {
    delivery.branch = freeBranch(number, tips);
  }

  const state = await branch.update(
    `Record the proven change for ${unitId(number)}`,
    (current, now) =>
      isOwnedBy(entryFor(current, number), owner)
        ? recordProven(current, number, delivery, now)
        : current,
    files,
  );
  const entry = entryFor(state, number);
  if (!delivery.branch || !isOwnedBy(entry, owner)) return undefined;
  const refusal = await remote.push(commit, delivery.branch);
  if (refusal !== undefined) {
    const cure = /workflow/i.test(refusal)
      ? 'Changing workflows needs a token with `workflows: write`.'
      : 'Give the token `contents: write`, and exempt `sounding/**` from branch rules.';
    return { code: 'delivery_blocked', reason: `GitHub refused the push (${refusal}). ${cure}` };
  }
  await finishDelivery(scene, entry);
  return undefined;
}

/** A branch that exists may hold somebody's commits, so it is never used again. */
function freeBranch(number: number, taken: ReadonlyMap<string, string>): string {
  const first = `${branchPrefix}${unitId(number)}`;
  let name = first;
  for (let attempt = 2; taken.has(name); attempt++) name = `${first}-${attempt}`;
  return name;
}

/** Opens the pull request of a pushed branch and posts its report. Any run may do so, or repeat it. */
export async function finishDelivery(scene: Scene, entry: Entry): Promise<void> {
  const { number, delivery } = entry.issue;
  if (!delivery?.branch) return;
  const { commit } = delivery;
  let result: Proposed;
  try {
    const pull =
      delivery.pull ?? (await openPull(scene, entry, { ...delivery, branch: delivery.branch }));
    result = { commit, pull, reported: await postReport(scene, pull) };
    scene.job.log?.(`#${number} is delivered as #${pull}.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `${error.message} The change is kept on \`${delivery.branch}\`, and the next run tries again.`;
    result = { commit, problem: { reason } };
  }
  await scene.branch.update(`Record the delivery of ${unitId(number)}`, (state, now) =>
    recordProposal(state, number, result, now),
  );
}

async function openPull(
  { job, remote }: Scene,
  entry: Entry,
  { branch, commit, base, baseBranch }: Delivery & { branch: string },
): Promise<number> {
  const existing = await findProposal(job.github, { branch, commit });
  if (existing !== undefined) return existing;
  await remote.fetch(branch, commit);
  // Only GraphQL can turn an open pull request into a draft, so the level is needed first.
  const { risk } = await remote.inTurn(async () =>
    withChange(
      { repo: job.repo, ...(await remoteAccess(job)), target: `${base}..${commit}` },
      (opened) => analyze(opened, { cache: job.cache, fast: job.fast }),
    ),
  );
  const draft = risk.level === 'C';
  const text = { title: subjectOf(entry), body: renderPull(entry, draft) };
  return propose(job.github, { ...text, branch, commit, base: baseBranch, draft });
}

/** Events caused by a workflow's own token start no workflow, so nothing else would post it. */
async function postReport({ job, remote, surveyor }: Scene, number: number): Promise<boolean> {
  try {
    const { delivery } = await remote.inTurn(() => reviewPull(job, { number }));
    if (delivery.denied.length > 0) {
      surveyor.notes.add(
        'Part of a report was refused. Give the token `checks: write` and `pull-requests: write`.',
      );
    }
    return true;
  } catch (error) {
    surveyor.notes.add(`The report on #${number} was not posted: ${redact(messageOf(error))}`);
    // Only an outage is worth another try at the next run.
    return error instanceof InputError;
  }
}
