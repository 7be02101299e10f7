import type { Skipped } from '../change/change.js';
import { findAddedSecrets } from '../secrets/secrets.js';
import type { Contract } from './contract-schema.js';
import type { Subject } from './subject.js';
import { readOwners } from './surfaces/code-owners.js';
import { compareDatabase } from './surfaces/database/database.js';
import { compareDependencies } from './surfaces/dependencies/dependencies.js';
import { compareEnvironment } from './surfaces/environment/environment.js';
import { compareFlags } from './surfaces/flags/flags.js';
import { compareInfrastructure } from './surfaces/infrastructure/infrastructure.js';
import { compareRoutes } from './surfaces/routes/routes.js';
import { compareSettings } from './surfaces/settings/settings.js';
import { Survey } from './surfaces/survey.js';
import { comparePermissions } from './surfaces/workflow-permissions.js';

export interface SurfaceFacts {
  /** Routes, environment variables, settings, flags, databases, dependencies and infrastructure. */
  contracts: Contract[];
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
  const contracts = found.flat().map((contract): Contract => {
    const isInternal = contract.kind !== 'database' && workshop.test(contract.path);
    return isInternal ? { ...contract, surface: 'internal', breaking: false } : contract;
  });
  return { contracts, secrets, owners, skipped: [...survey.skipped(), ...skipped] };
}
