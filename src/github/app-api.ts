import { setTimeout as sleep } from 'node:timers/promises';
import type { Octokit, RestEndpointMethodTypes } from '@octokit/rest';
import * as z from 'zod';
import { messageOf } from '../errors.js';
import { createOctokit } from './client.js';
import { ignoring, isDenied, statusOf } from './errors.js';
import { defaultPatience } from './transport.js';

type Apps = RestEndpointMethodTypes['apps'];

export type Permissions = Record<string, 'read' | 'write'>;

/** Contents are written only by waves, and when a maintainer asks for a commit by command or setting. */
export const writePermissions: Permissions = {
  checks: 'write',
  contents: 'write',
  issues: 'write',
  pull_requests: 'write',
};

export interface TokenScope {
  installation: number;
  repository: { id: number; name: string };
  permissions: Permissions;
}

export interface InstallationToken {
  token: string;
  /** By this machine's clock. */
  expiresAt: number;
  /** The repository that it opens, where GitHub said. */
  repository?: RepositoryFacts;
}

/** Its `name` is `owner/name`. */
export type RepositoryFacts = z.output<typeof repositorySchema>;

/** Its `guid` is the same for every attempt at one delivery. */
export type DeliveryAttempt = Apps['listWebhookDeliveries']['response']['data'][number];

const repositorySchema = z
  .object({ id: z.int(), full_name: z.string(), private: z.boolean().default(true) })
  .transform(({ full_name: name, ...rest }) => ({ ...rest, name }));

const tokenSchema = z.object({
  token: z.string(),
  expires_at: z.string(),
  repositories: z.array(repositorySchema).optional().catch(undefined),
});

/** A longer rate limit fails the request, so that the wait happens in the queue and not in a slot. */
export const longestWaitMs = 10_000;

/** What the App asks as itself rather than for one repository. */
export class AppApi {
  readonly #app: Octokit;
  #login: string | undefined;

  constructor(
    private readonly apiUrl: string,
    signJwt: () => string | Promise<string>,
    /** Cuts every wait between retries short. */
    private readonly signal?: AbortSignal,
  ) {
    this.#app = this.#client(signJwt);
  }

  async botLogin(): Promise<string> {
    if (this.#login === undefined) {
      const { data } = await this.#app.rest.apps.getAuthenticated();
      this.#login = `${z.object({ slug: z.string() }).parse(data).slug}[bot]`;
    }
    return this.#login;
  }

  /** A token for one repository, or `undefined` when the App was removed from it or suspended. */
  async createToken(wanted: TokenScope): Promise<InstallationToken | undefined> {
    const { installation, repository, permissions } = wanted;
    const scope = { installation_id: installation, repository_ids: [repository.id] };
    try {
      // An installation that has not accepted every permission refuses the request as a whole.
      const narrow = await this.#mint({ ...scope, permissions }).catch(ignoring(422));
      return narrow ?? (await this.#mint(scope));
    } catch (error) {
      const suspended = isDenied(error) && /suspended/i.test(messageOf(error));
      if (suspended || statusOf(error) === 404 || statusOf(error) === 422) return undefined;
      throw error;
    }
  }

  async readRepository(name: string, token: string): Promise<RepositoryFacts> {
    const [owner = '', repo = ''] = name.split('/');
    const client = this.#client(() => token);
    return repositorySchema.parse((await client.rest.repos.get({ owner, repo })).data);
  }

  async installationOn(name: string): Promise<number> {
    const [owner = '', repo = ''] = name.split('/');
    return Number((await this.#app.rest.apps.getRepoInstallation({ owner, repo })).data.id);
  }

  async installations(): Promise<number[]> {
    const all = await this.#app.paginate(this.#app.rest.apps.listInstallations, { per_page: 100 });
    return all.filter((one) => !one.suspended_at).map((one) => Number(one.id));
  }

  /** Archived repositories are left out, since nothing can be written to them. */
  async repositoriesOf(installation: number): Promise<{ id: number; name: string }[]> {
    const { token } = await this.#mint({
      installation_id: installation,
      permissions: { metadata: 'read' },
    });
    const client = this.#client(() => token);
    const all = await client.paginate(client.rest.apps.listReposAccessibleToInstallation, {
      per_page: 100,
    });
    return all
      .filter((one) => !one.archived)
      .map((one) => ({ id: Number(one.id), name: one.full_name }));
  }

  /** Newest first. */
  async deliveries(since: Date): Promise<DeliveryAttempt[]> {
    const { listWebhookDeliveries } = this.#app.rest.apps;
    return this.#app.paginate(listWebhookDeliveries, { per_page: 100 }, ({ data }, stop) => {
      const older = data.findIndex(({ delivered_at }) => new Date(delivered_at) < since);
      if (older === -1) return data;
      stop();
      return data.slice(0, older);
    });
  }

  /** These ids can be too large for a number. */
  async redeliver(id: DeliveryAttempt['id']): Promise<void> {
    await this.#app.request(`POST /app/hook/deliveries/${encodeURIComponent(String(id))}/attempts`);
  }

  async #mint(
    scope: Apps['createInstallationAccessToken']['parameters'],
  ): Promise<InstallationToken> {
    const { data, headers } = await this.#app.rest.apps.createInstallationAccessToken(scope);
    const { token, expires_at: expiry, repositories } = tokenSchema.parse(data);
    const lifetime = Date.parse(expiry) - (Date.parse(headers.date ?? '') || Date.now());
    const repository = repositories?.find(({ id }) => scope.repository_ids?.includes(id));
    return { token, repository, expiresAt: Date.now() + lifetime };
  }

  #client(token: () => string | Promise<string>): Octokit {
    const { signal } = this;
    return createOctokit(this.apiUrl, {
      origins: [new URL(this.apiUrl).origin],
      token,
      renewable: false,
      patience: {
        ...defaultPatience,
        longestWaitMs,
        sleep: (ms) => sleep(ms, undefined, { signal }),
      },
    });
  }
}
