import type { GitHub } from './client.js';
import { parseRemoteUrl } from './environment.js';

/**
 * The addresses at which git may find the repository, best first, given a checkout's `origin`.
 * One that names another repository, as a fork's does, is never among them.
 */
export function cloneUrls(
  { repository, cloneUrl }: Pick<GitHub, 'repository' | 'cloneUrl'>,
  origin: string | undefined,
): string[] {
  if (!origin || plain(origin) === plain(cloneUrl)) return [cloneUrl];
  const endings = ['/', ':'].map((mark) => plain(`${mark}${repository}.git`));
  // SSH, or a mirror that the workflow chose.
  if (endings.some((ending) => plain(origin).endsWith(ending))) return [origin, cloneUrl];
  return parseRemoteUrl(origin) ? [cloneUrl] : [cloneUrl, origin];
}

/** Without what may differ between two addresses of one repository: case, a login and `.git`. */
function plain(url: string): string {
  return url
    .toLowerCase()
    .replace(/(?<=^https?:\/\/)[^/]*@/, '')
    .replace(/(\.git)?\/?$/, '');
}
