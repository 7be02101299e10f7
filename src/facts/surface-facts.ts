import type { Skipped } from '../change/change.js';
import { findAddedSecrets } from '../secrets/secrets.js';

import type { Subject } from './subject.js';
import { readOwners } from './owners/code-owners.js';
import { compareDatabase } from './database/database.js';
import { compareDependencies } from './dependencies/dependencies.js';
import { compareEnvironment } from './environment/environment.js';
import { compareFlags } from './flags/flags.js';
import { compareInfrastructure } from './infrastructure/infrastructure.js';
import { compareRoutes } from './routes/routes.js';
import { compareSettings } from './settings/settings.js';
import { Survey } from './survey/survey.js';
import { comparePermissions } from './permissions/workflow-permissions.js';

export interface SurfaceFacts {
  /** Routes, environment variables, settings, flags, databases, dependencies and infrastructure. */
  contracts: SurfaceChange[];
  secrets: { path: string; line: number; rule: string }[];
  owners: { owner: string; files: string[] }[];
  skipped: Skipped[];
}

const comparisons = [
  compareRoutes,
  compareDatabase,
  compareEnvironment,
  compareSettings,
  compareFlags,
  compareDependencies,
  compareInfrastructure,
  comparePermissions,
];

export type SurfaceChange = Awaited<ReturnType<(typeof comparisons)[number]>>[number];

/** What is declared here serves the project's own contributors, so it has no callers to break. */
const workshop =
  /^(\.[\w-]+|examples?|samples?|demos?|bench(marks?|es)?|scripts?|tools|hack|dev)\/|\.config\.[cm]?[jt]s$/;

export async function readSurfaceFacts(subject: Subject): Promise<SurfaceFacts> {
  const survey = new Survey(subject);
  const [found, secrets, { owners, skipped }] = await Promise.all([
    Promise.all(comparisons.map((compare) => compare(survey))),
    findAddedSecrets(subject.change),
    readOwners(subject.change),
  ]);
  const contracts = found.flat().map((contract): SurfaceChange => {
    const isInternal = contract.kind !== 'database' && workshop.test(contract.path);
    return isInternal ? { ...contract, surface: 'internal', breaking: false } : contract;
  });
  return { contracts, secrets, owners, skipped: [...survey.skipped(), ...skipped] };
}
