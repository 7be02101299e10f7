import { isAccessGuard, type Route } from '../../readers/route.js';
import { fingerprint } from '../../readers/written.js';
import { list } from '../../text/phrases.js';
import { without } from '../survey/pairing.js';
import { code, codes, type Difference } from '../survey/wording.js';

export function inputNames({ inputs = [] }: Route, onlyRequired = false): string[] {
  return inputs.filter(({ required }) => required || !onlyRequired).map(({ name }) => name);
}

function phrase(verb: string, names: string[], effect: Partial<Difference> = {}): Difference[] {
  return names.length > 0 ? [{ text: `${verb} ${codes(names)}`, ...effect }] : [];
}

function guardDifferences(before: Route, after: Route): Difference[] {
  const added = without(after.guards, before.guards).filter(isAccessGuard);
  const removed = without(before.guards, after.guards).filter(isAccessGuard);
  // A swap may be a rename, a tightening or a loosening; the names alone cannot tell.
  if (added.length > 0 && removed.length > 0) {
    return [{ text: `is now guarded by ${codes(added)} instead of ${codes(removed)}` }];
  }
  return [
    ...phrase('is now guarded by', added, { breaking: true }),
    ...phrase('is no longer guarded by', removed, { widens: true }),
  ];
}

function inputDifferences(before: Route, after: Route): Difference[] {
  const required = without(inputNames(after, true), inputNames(before, true));
  const removed = without(inputNames(before), inputNames(after));
  const relaxed = without(inputNames(before, true), [...inputNames(after, true), ...removed]);
  // Parameters that moved into a request model are still taken.
  const tookModel = after.request !== undefined && before.request === undefined && !after.described;
  return [
    ...phrase('now requires', required, { breaking: true }),
    ...phrase('no longer takes', removed, { breaking: !tookModel }),
    ...phrase('no longer requires', relaxed),
    ...phrase('now accepts', without(inputNames(after), [...inputNames(before), ...required])),
  ];
}

function pathDifferences(before: Route, after: Route): Difference[] {
  return (after.pathTypes ?? []).flatMap(({ name, type }, index) => {
    const was = before.pathTypes?.[index]?.type;
    if (!was || !type || was === type) return [];
    return {
      text: `now takes ${code(name)} as ${code(type)} instead of ${code(was)}`,
      breaking: type !== 'str',
    };
  });
}

function typeDifference(verb: string, before?: string, after?: string): Difference[] {
  if (!after || fingerprint(before)?.toLowerCase() === fingerprint(after)?.toLowerCase()) return [];
  return [{ text: `now ${verb} ${code(after)}${before ? ` instead of ${code(before)}` : ''}` }];
}

function responseDifferences(before: Route, after: Route): Difference[] {
  const moved = before.success && after.success && before.success !== after.success;
  // A status that left the handler may have moved to a function that it calls, so only new ones count.
  const added = without(after.statuses, [...before.statuses, after.success ?? '', '200']);
  const [was, is] = before.outputs && after.outputs ? [before.outputs, after.outputs] : [[], []];
  return [
    ...(moved
      ? [{ text: `now answers ${after.success} instead of ${before.success}`, breaking: true }]
      : []),
    ...phrase('no longer returns', without(was, is), { breaking: true }),
    ...phrase('now also returns', without(is, was)),
    ...(added.length > 0 ? [{ text: `can now answer ${list(added, 4, 'or')}` }] : []),
  ];
}

export function routeDifferences(before: Route, after: Route): Difference[] {
  return [
    ...guardDifferences(before, after),
    ...pathDifferences(before, after),
    ...inputDifferences(before, after),
    ...typeDifference('takes', before.request, after.request),
    ...typeDifference('responds with', before.response, after.response),
    ...responseDifferences(before, after),
    ...(after.deprecated && !before.deprecated ? [{ text: 'is now deprecated' }] : []),
  ];
}
