import { setSecret } from '@actions/core';
import { normalizeKey, signJwt } from '../src/app/credentials.js';
import { Tokens } from '../src/app/tokens.js';
import { InputError } from '../src/errors.js';
import { AppApi, writePermissions } from '../src/github/app-api.js';
import { statusOf } from '../src/github/errors.js';
import type { TokenSource } from '../src/github/transport.js';
import type { Inputs } from './inputs.js';

interface Place {
  apiUrl: string;
  repository: { id: number; name: string };
}

/** Tokens of the workflow's own App for this one repository, each replaced before it expires. */
export async function signInAsApp(
  { 'app-id': id, 'app-key': given }: Inputs,
  { apiUrl, repository }: Place,
): Promise<{ token: TokenSource; login: string }> {
  if (!id || !given) {
    throw new InputError('The inputs "app-id" and "app-key" go together. Give both, or neither.');
  }
  const key = normalizeKey(given);
  const api = new AppApi(apiUrl, () => Promise.resolve(signJwt(id, key)));
  const installation = await api.installationOn(repository.name).catch((error: unknown) => {
    if (statusOf(error) !== 401 && statusOf(error) !== 404) throw error;
    throw new InputError(
      `The App ${id} cannot reach ${repository.name}. Check that it is installed there, and that "app-key" is its key.`,
    );
  });

  const tokens = new Tokens(api);
  let current: string | undefined;
  async function token({ renew }: { renew: boolean }): Promise<string> {
    const scope = { installation, repository, permissions: writePermissions };
    const fresh = await tokens.token(scope, renew ? current : undefined);
    if (fresh !== current) setSecret(fresh);
    return (current = fresh);
  }
  return { token, login: await api.botLogin() };
}
