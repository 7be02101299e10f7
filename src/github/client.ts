import { Octokit } from '@octokit/rest';
import { InputError } from '../errors.js';
import { credentialEnvironment } from '../git/remote.js';
import type { Environment } from '../system/environment.js';
import { statusOf } from './errors.js';
import {
  createTransport,
  defaultPatience,
  type Patience,
  type TokenSource,
  type TransportOptions,
} from './transport.js';

export interface GitHubOptions {
  /** `https://api.github.com`, or `https://HOST/api/v3` for GitHub Enterprise Server. */
  apiUrl: string;
  /** `owner/name`. */
  repository: string;
  /** A function is asked before every request, so it should cache. */
  token?: TokenSource;
  /** Both follow from `apiUrl` unless given. */
  serverUrl?: string;
  graphqlUrl?: string;
  /** The account behind the token, such as `sounding[bot]`. It is worked out when not given. */
  login?: string;
  /** Reads are sent. Writes are listed under `withheld` and answered with an id of 0. */
  dryRun?: boolean;
  patience?: Partial<Patience>;
}

/** One repository on one GitHub. */
export type GitHub = ReturnType<typeof createGitHub>;

export function createGitHub(options: GitHubOptions) {
  const { repository, token: source, dryRun = false } = options;
  const [, owner, repo] = /^([\w.-]+)\/([\w.-]+)$/.exec(repository) ?? [];
  if (!owner || !repo) {
    throw new InputError(`"${repository}" is not a repository. Write it as owner/name.`);
  }
  const apiUrl = webAddress(options.apiUrl);
  const serverUrl = webAddress(options.serverUrl ?? serverBehind(apiUrl));
  const graphqlUrl = webAddress(options.graphqlUrl ?? `${apiUrl.replace(/\/v3$/, '')}/graphql`);
  const patience = { ...defaultPatience, ...options.patience };
  const withheld: string[] = [];

  async function token(renew = false): Promise<string | undefined> {
    return typeof source === 'function' ? source({ renew }) : source;
  }

  const octokit = createOctokit(apiUrl, {
    origins: [apiUrl, graphqlUrl].map((url) => new URL(url).origin),
    token,
    renewable: typeof source === 'function',
    patience,
    withhold: dryRun ? (write) => withheld.push(write) : undefined,
  });

  return {
    rest: octokit.rest,
    paginate: octokit.paginate,
    /** To spread into a request's parameters. */
    repo: { owner, repo },
    repository,
    serverUrl,
    cloneUrl: `${serverUrl}/${repository}.git`,
    dryRun,
    /** The writes that a dry run did not make. */
    withheld,
    /** Filled in as soon as an answer reveals it. */
    login: options.login,
    token,

    /** Credentials for git. Ask again after long work: the token may have been renewed. */
    async gitEnv(): Promise<Environment> {
      const current = await token();
      return current ? credentialEnvironment(serverUrl, current) : {};
    },

    /** The answer's `data`, which is partial when some fields failed. Parse it before use. */
    async graphql(query: string, variables: Record<string, unknown> = {}): Promise<unknown> {
      const data = { query, variables };
      const response = await octokit.request({ method: 'POST', url: graphqlUrl, data });
      return (response.data as { data?: unknown } | null)?.data;
    },

    /**
     * For a write that must not happen twice. After a 5xx or a lost answer, `find` is asked whether
     * it took effect, and only if it did not is `create` tried again.
     */
    async createOnce<Made>(
      create: () => Promise<Made>,
      find: () => Promise<Made | undefined>,
    ): Promise<Made> {
      for (let attempt = 1; ; attempt++) {
        try {
          return await create();
        } catch (error) {
          if ((statusOf(error) ?? 0) < 500) throw error;
          await patience.sleep(patience.backoffMs * 2 ** (attempt - 1));
          const found = await find();
          if (found !== undefined) return found;
          if (attempt >= patience.attempts) throw error;
        }
      }
    },
  };
}

export function createOctokit(baseUrl: string, transport: TransportOptions): Octokit {
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  const request = { fetch: createTransport(transport), log };
  return new Octokit({ baseUrl, userAgent: 'sounding', request, log });
}

function silent(): void {
  // Failures are thrown; Octokit would also print each one, expected 404s included.
}

function webAddress(url: string): string {
  if (URL.canParse(url) && /^https?:/i.test(url)) return url.replace(/\/+$/, '');
  throw new InputError(`"${url}" is not the address of a GitHub. Give a full http(s) URL.`);
}

function serverBehind(apiUrl: string): string {
  return apiUrl.endsWith('/api/v3') ? apiUrl.slice(0, -7) : apiUrl.replace('://api.', '://');
}
