import type { Git } from '../git/git.js';
import { originUrl } from '../git/remote.js';
import type { Environment } from '../system/environment.js';
import type { GitHubOptions } from './client.js';

export type Connection = Omit<GitHubOptions, 'repository'> & { repository?: string };

/** The GitHub that a workflow's variables describe. Without them, it is github.com. */
export function connectionFrom(env: Environment): Connection {
  const serverUrl = env.GITHUB_SERVER_URL || undefined;
  return {
    apiUrl: env.GITHUB_API_URL || apiOf(serverUrl ?? 'https://github.com'),
    serverUrl,
    graphqlUrl: env.GITHUB_GRAPHQL_URL || undefined,
    repository: env.GITHUB_REPOSITORY || undefined,
    token: env.GITHUB_TOKEN || env.GH_TOKEN || undefined,
  };
}

function apiOf(serverUrl: string): string {
  const server = serverUrl.replace(/\/+$/, '');
  const hosted = /^https:\/\/(github\.com|[\w-]+\.ghe\.com)$/i.test(server);
  return hosted ? server.replace('://', '://api.') : `${server}/api/v3`;
}

/** The host and `owner/name` in a clone URL of any usual form. */
export function parseRemoteUrl(url: string): { host: string; repository: string } | undefined {
  const form =
    /^(?:\w+:\/\/)?(?:[^@/]+@)?([\w.-]+)(?::\d+(?=\/))?[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/;
  const [, host, repository] = form.exec(url) ?? [];
  return host && repository && !host.startsWith('.') ? { host, repository } : undefined;
}

/** Where a clone came from. */
export async function originOf(git: Git): Promise<ReturnType<typeof parseRemoteUrl>> {
  return parseRemoteUrl((await originUrl(git)) ?? '');
}

/** Whether `host` is on another site than `serverUrl`. A name with no dot is an SSH alias, and may be any. */
export function isOtherSite(host: string | undefined, serverUrl: string): boolean {
  if (!host?.includes('.')) return false;
  return !`.${host.toLowerCase()}`.endsWith(`.${new URL(serverUrl).hostname}`);
}
