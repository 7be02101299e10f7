import * as z from 'zod';
import { defineEvent, identified, repositoryEvent } from './event-handler.js';

// Being installed needs no handler: nothing is fetched or written until a pull request asks for it.

export const uninstalled = defineEvent({
  on: ['installation.deleted', 'installation.suspend'],
  payload: z.object({ installation: identified }),
  effects: ({ installation }) => [{ removal: { installation: installation.id } }],
});

export const repositoriesRemoved = defineEvent({
  on: ['installation_repositories.removed'],
  payload: z.object({ installation: identified, repositories_removed: z.array(identified) }),
  effects: ({ installation, repositories_removed: removed }) =>
    removed.map(({ id }) => ({ removal: { installation: installation.id, repository: id } })),
});

/** Links that were handed out for a public repository must not outlive its being public. */
export const repositoryWithdrawn = defineEvent({
  on: ['repository.deleted', 'repository.privatized'],
  payload: repositoryEvent,
  effects: ({ installation, repository }) => [
    { removal: { installation: installation.id, repository: repository.id } },
  ],
});
