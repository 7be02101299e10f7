import { readTimeline } from '../../git-tools/archaeology/timeline.js';
import { timelineView } from '../../git-tools/archaeology/view.js';
import { InputError } from '../../errors.js';
import { deepenUntil } from '../../git/deepen.js';
import type { Job } from '../job.js';
import type { OpenChange } from '../change/open-change.js';
import { remoteAccess } from '../change/open-pull.js';

/** A workflow's checkout is shallow, so the history is fetched first. The view says if that failed. */
export async function readWholeTimeline(
  job: Job,
  { git, change }: OpenChange,
  asked: string,
): Promise<object> {
  const { remote } = await remoteAccess(job);
  const head = change.head.id;
  await deepenUntil(git, [head], () => Promise.resolve(undefined), { remote }).catch(
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    },
  );
  return timelineView(await readTimeline(git, head, asked));
}
