import { InputError } from '../errors.js';
import type { AppApi, InstallationToken, RepositoryFacts, TokenScope } from '../github/app-api.js';
import { ignoring } from '../github/errors.js';

/** Git cannot renew a token in the middle of a fetch, so one is replaced well before it expires. */
const marginMs = 10 * 60_000;

/** Installation tokens, each for one repository. They exist in memory only. */
export class Tokens {
  readonly #held = new Map<string, InstallationToken>();

  constructor(private readonly api: AppApi) {}

  /** The repository as it is now, or `undefined` when the App can no longer reach it. */
  async repository(scope: TokenScope): Promise<RepositoryFacts | undefined> {
    const held = this.#fresh(scope);
    // Whether it is private decides who may see a report, so an old answer will not do.
    const current =
      held &&
      (await this.api
        .readRepository(scope.repository.name, held.token)
        .catch(ignoring(401, 403, 404)));
    if (current?.id === scope.repository.id) return current;

    const minted = await this.#mint(scope);
    if (!minted) return undefined;
    return minted.repository ?? this.api.readRepository(scope.repository.name, minted.token);
  }

  /** `rejected` is a token that GitHub has just refused. */
  async token(scope: TokenScope, rejected?: string): Promise<string> {
    const held = this.#fresh(scope);
    const granted = held && held.token !== rejected ? held : await this.#mint(scope);
    if (!granted) throw new InputError('The App is no longer installed on this repository.');
    return granted.token;
  }

  #fresh(scope: TokenScope): InstallationToken | undefined {
    for (const [key, { expiresAt }] of this.#held) {
      if (expiresAt - marginMs < Date.now()) this.#held.delete(key);
    }
    return this.#held.get(keyOf(scope));
  }

  async #mint(scope: TokenScope): Promise<InstallationToken | undefined> {
    this.#held.delete(keyOf(scope));
    const minted = await this.api.createToken(scope);
    if (minted) this.#held.set(keyOf(scope), minted);
    return minted;
  }
}

function keyOf({ installation, repository, permissions }: TokenScope): string {
  return JSON.stringify([installation, repository.id, permissions]);
}
