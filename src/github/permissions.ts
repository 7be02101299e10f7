import type { GitHub } from './client.js';
import { ignoring } from './errors.js';

/** Whether `login` may push. GitHub reports maintainers as `write` and triagers as `read`. */
export async function canWrite(github: GitHub, login: string): Promise<boolean> {
  const answer = await github.rest.repos
    .getCollaboratorPermissionLevel({ ...github.repo, username: login })
    .catch(ignoring(404));
  return answer?.data.permission === 'admin' || answer?.data.permission === 'write';
}
