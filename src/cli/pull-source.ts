import { parsePullReference } from '../change/target.js';
import type { ChangeRequest } from '../jobs/change/open-change.js';
import type { PullContext } from '../report/intent-schema.js';
import type { Terminal } from './terminal.js';

type PullSource = Pick<ChangeRequest, 'pull' | 'gitEnv' | 'remote'> & {
  context?: PullContext;
};

/** What GitHub can add when the target is a pull request. Nothing for any other target. */
export async function pullSource(
  target: string | undefined,
  repo: string,
  terminal: Terminal,
): Promise<PullSource> {
  if (!target || !parsePullReference(target.trim())) return {};
  const { lookUpPull } = await import('../jobs/change/look-up-pull.js');
  const { notes = [], ...source } = (await lookUpPull(target, terminal.env, repo)) ?? {};
  for (const note of notes) terminal.warn(note);
  return source;
}
