import { isAccessGuard, type Route } from '../../readers/route.js';
import { fingerprint } from '../../readers/written.js';

import { without } from '../../collections.js';
import type { Difference } from '../survey/differences.js';

type NamesKind =
  | `guards-${'added' | 'removed'}`
  | `inputs-${'added' | 'removed' | 'required' | 'optional'}`
  | `outputs-${'added' | 'removed'}`
  | 'statuses-added';

export type RouteFact =
  | { kind: 'added'; guards: string[]; request?: string; response?: string }
  | { kind: 'removed'; successor?: string }
  | { kind: NamesKind; names: string[] }
  | { kind: 'guards-swapped'; before: string[]; after: string[] }
  | { kind: 'path-retyped'; name: string; before: string; after: string }
  | {
      kind: 'request-retyped' | 'response-retyped' | 'success-changed';
      before?: string;
      after: string;
    }
  | { kind: 'deprecated' };

type Differences = Difference<RouteFact>[];

export function inputNames({ inputs = [] }: Route, onlyRequired = false): string[] {
  return inputs.filter(({ required }) => required || !onlyRequired).map(({ name }) => name);
}

function ifAny(kind: NamesKind, names: string[], effect: Difference<object> = {}): Differences {
  return names.length > 0 ? [{ kind, names, ...effect }] : [];
}

function guardDifferences(before: Route, after: Route): Differences {
  const added = without(after.guards, before.guards).filter(isAccessGuard);
  const removed = without(before.guards, after.guards).filter(isAccessGuard);
  // A swap may be a rename, a tightening or a loosening; the names alone cannot tell.
  if (added.length > 0 && removed.length > 0) {
    return [{ kind: 'guards-swapped', before: removed, after: added }];
  }
  return [
    ...ifAny('guards-added', added, { breaking: true }),
    ...ifAny('guards-removed', removed, { widens: true }),
  ];
}

function inputDifferences(before: Route, after: Route): Differences {
  const required = without(inputNames(after, true), inputNames(before, true));
  const removed = without(inputNames(before), inputNames(after));
  const relaxed = without(inputNames(before, true), [...inputNames(after, true), ...removed]);
  // Parameters that moved into a request model are still taken.
  const tookModel = after.request !== undefined && before.request === undefined && !after.described;
  return [
    ...ifAny('inputs-required', required, { breaking: true }),
    ...ifAny('inputs-removed', removed, { breaking: !tookModel }),
    ...ifAny('inputs-optional', relaxed),
    ...ifAny('inputs-added', without(inputNames(after), [...inputNames(before), ...required])),
  ];
}

function pathDifferences(before: Route, after: Route): Differences {
  return (after.pathTypes ?? []).flatMap(({ name, type }, index) => {
    const was = before.pathTypes?.[index]?.type;
    if (!was || !type || was === type) return [];
    return { kind: 'path-retyped', name, before: was, after: type, breaking: type !== 'str' };
  });
}

function typeDifference(
  kind: `${'request' | 'response'}-retyped`,
  before?: string,
  after?: string,
): Differences {
  if (!after || fingerprint(before)?.toLowerCase() === fingerprint(after)?.toLowerCase()) return [];
  return [{ kind, before: before || undefined, after }];
}

function successDifference({ success: before }: Route, { success: after }: Route): Differences {
  if (!before || !after || before === after) return [];
  return [{ kind: 'success-changed', before, after, breaking: true }];
}

function responseDifferences(before: Route, after: Route): Differences {
  // A status that left the handler may have moved to a function that it calls, so only new ones count.
  const added = without(after.statuses, [...before.statuses, after.success ?? '', '200']);
  const [was, is] = before.outputs && after.outputs ? [before.outputs, after.outputs] : [[], []];
  return [
    ...successDifference(before, after),
    ...ifAny('outputs-removed', without(was, is), { breaking: true }),
    ...ifAny('outputs-added', without(is, was)),
    ...ifAny('statuses-added', added),
  ];
}

export function routeDifferences(before: Route, after: Route): Differences {
  return [
    ...guardDifferences(before, after),
    ...pathDifferences(before, after),
    ...inputDifferences(before, after),
    ...typeDifference('request-retyped', before.request, after.request),
    ...typeDifference('response-retyped', before.response, after.response),
    ...responseDifferences(before, after),
    ...(after.deprecated && !before.deprecated ? [{ kind: 'deprecated' as const }] : []),
  ];
}
