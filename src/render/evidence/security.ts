import { unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { contractsIn, findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { words } from '../../text/phrases.js';
import { isNewCredential, namesOf } from './contracts.js';
import { mainSymbols } from './symbols.js';

const topics = {
  authentication:
    /\b(auth|authn|authenticat\w+|log ?in|sign ?in|passwords?|jwt|oauth|oidc|credentials?|(access|refresh|verify|bearer) token|current user)\b/,
  authorization:
    /\b(authz|authori[sz]\w+|permissions?|roles?|rbac|acl|superuser|admin|csrf|cors)\b/,
  validation: /\b(validat\w+|saniti[sz]\w+)\b/,
  rateLimiting: /\b(rate ?limit\w*|throttl\w+)\b/,
};

type Topic = keyof typeof topics;

function liveRoutes({ contracts }: Report): Contract[] {
  return contracts.filter(({ kind, change }) => kind === 'route' && change !== 'removed');
}

/** The changed code and route guards whose names speak of each topic. */
export function securityOf(report: Report) {
  const routes = liveRoutes(report);
  const guards = unique(routes.flatMap((contract) => contract.route?.guards ?? []));
  const symbols = namesOf(mainSymbols(report));

  function about(topic: Topic, names: string[]): string[] {
    return names.filter((name) => topics[topic].test(words(name).join(' ')));
  }

  const notes = (Object.keys(topics) as Topic[])
    .map((topic) => ({ topic, symbols: about(topic, symbols), guards: about(topic, guards) }))
    .filter((note) => note.symbols.length + note.guards.length > 0);
  const found = {
    notes,
    unguarded: namesOf(routes.filter(isUnguarded)),
    credentials: namesOf(report.contracts.filter(isNewCredential)),
    widened: contractsIn(findingsOf(report, 'wider-access')).slice(0, 5),
    secrets: report.secrets.slice(0, 5),
  };
  return Object.values(found).some((items) => items.length > 0) ? found : undefined;
}

function isUnguarded(contract: Contract): boolean {
  return contract.change === 'added' && contract.route?.guards.length === 0;
}

export type Threat =
  | { kind: 'secret' | 'open-route' | 'credential' | 'dependency' | 'data-loss'; names: string[] }
  | { kind: 'widens'; contract: Contract }
  | { kind: 'access' | 'money'; names: string[]; tested: string[]; untested: string[] };

export function threatsOf(report: Report): Threat[] {
  const { contracts, secrets } = report;
  const threats: Threat[] = [
    { kind: 'secret', names: unique(secrets.map((secret) => secret.path)) },
    { kind: 'data-loss', names: namesOf(contractsIn(findingsOf(report, 'data-loss'))) },
    ...contractsIn(findingsOf(report, 'wider-access'))
      .slice(0, 3)
      .map((contract) => ({ kind: 'widens' as const, contract })),
    { kind: 'open-route', names: namesOf(liveRoutes(report).filter(isUnguarded)) },
    { kind: 'access', ...sensitiveCode(report, /auth|security/i) },
    { kind: 'money', ...sensitiveCode(report, /payment|billing|financ/i) },
    { kind: 'credential', names: namesOf(contracts.filter(isNewCredential)) },
    { kind: 'dependency', names: namesOf(contractsIn(findingsOf(report, 'new-dependency'))) },
  ];
  return threats.filter((threat) => threat.kind === 'widens' || threat.names.length > 0);
}

/** What changed in the files that the risk rubric put in a category. */
function sensitiveCode(report: Report, category: RegExp) {
  const paths = report.risk.categories
    .filter(({ name }) => category.test(name))
    .flatMap(({ files }) => files.map((file) => file.path));
  const symbols = mainSymbols(report).filter(
    ({ path, kind, change }) => paths.includes(path) && kind !== 'type' && change !== 'removed',
  );
  const names = namesOf(symbols.filter(({ kind }) => kind !== 'constant'));
  const tests = report.tests.filter((test) => test.change !== 'removed');
  const exercised = new Set(tests.flatMap((test) => test.exercises));
  return {
    names: names.length > 0 ? names : paths,
    tested: names.filter((name) => exercised.has(name)),
    untested: names.filter((name) => !exercised.has(name)),
  };
}
