import type { Callable, Parameter } from '../../languages/outline/types.js';
import { without } from '../../collections.js';
import { compareTypes } from './compare-types.js';
import { anyBreaks, type Comparison, type Difference } from './differences.js';

function positional(parameters: readonly Parameter[]): Parameter[] {
  return parameters.filter(({ passing, rest }) => passing !== 'name' && !rest);
}

/** Pairs by name, and what is left by position: that is a parameter renamed. */
function pairParameters(
  before: readonly Parameter[],
  after: readonly Parameter[],
): Map<Parameter, Parameter> {
  const pairs = new Map<Parameter, Parameter>();
  for (const old of before) {
    const current = after.find((each) =>
      old.rest ? each.rest && each.passing === old.passing : each.name === old.name,
    );
    if (current) pairs.set(old, current);
  }
  const [olds, news] = [positional(before), positional(after)];
  for (const [index, old] of olds.entries()) {
    const current = news[index];
    if (current && !pairs.has(old) && ![...pairs.values()].includes(current))
      pairs.set(old, current);
  }
  return pairs;
}

function compareParameter(
  old: Parameter,
  current: Parameter,
  comparison: Comparison,
): Difference[] {
  const { name } = current;
  const found: Difference[] = [];
  if (old.name !== current.name && old.passing && !old.rest) {
    found.push({
      kind: 'parameter-renamed',
      before: old.name,
      after: name,
      breaking: true,
      removed: old.name,
      added: name,
    });
  } else if (old.passing && !current.passing && !old.rest) {
    found.push({ kind: 'positional-only', name, breaking: true });
  } else if (old.passing !== 'name' && current.passing === 'name') {
    found.push({ kind: 'keyword-only', name, breaking: true });
  }
  // Without types, a guard that goes says nothing of what callers must pass.
  const stated = old.fallback !== undefined || old.type !== undefined;
  if (old.optional && !current.optional && stated) {
    found.push({ kind: 'required', name, breaking: true });
  } else if (!old.optional && current.optional && (current.fallback || current.type)) {
    found.push({ kind: 'optional', name, breaking: false });
  } else if (old.fallback && current.fallback && old.fallback.key !== current.fallback.key) {
    const values = { before: old.fallback.text, after: current.fallback.text };
    found.push({ kind: 'default-changed', name, ...values, breaking: false });
  }
  const slot = { kind: 'retyped', name, flow: 'given' } as const;
  // `name?: T` takes what `name: T | undefined` took.
  const changes = compareTypes(old.type, current.type, slot, comparison).filter(
    (each) => !(current.optional && each.kind === 'case' && each.value === 'undefined'),
  );
  return [...found, ...changes];
}

function compareParameters(
  before: readonly Parameter[],
  after: readonly Parameter[],
  comparison: Comparison,
): Difference[] {
  const pairs = pairParameters(before, after);
  const [olds, news] = [positional(before), positional(after)];
  const found = [...pairs].flatMap(([old, current]) => compareParameter(old, current, comparison));

  // When every parameter keeps its place, the number of arguments tells which calls still work.
  const steady = [...pairs].every(
    ([old, current]) => before.indexOf(old) === after.indexOf(current),
  );
  const reach =
    steady && ![...before, ...after].some(({ passing }) => passing) ? 'count' : undefined;

  for (const { name, passing, rest, ignored } of before.filter((each) => !pairs.has(each))) {
    if (!rest && after.some((each) => each.rest && each.passing === (passing && 'name'))) {
      found.push({ kind: 'input-absorbed', name, breaking: false });
      continue;
    }
    const breaking = !ignored && !(rest && after.length >= before.length);
    const affects = passing === 'name' && !rest ? { keyword: name } : reach;
    found.push({ kind: 'input-removed', name, breaking, removed: name, reach: affects });
  }
  // What `...args` took before, named parameters may take now.
  const spelledOut = before.some((each) => each.rest && !pairs.has(each));
  for (const { name, optional, ignored } of without(after, [...pairs.values()])) {
    const breaking = !optional && !spelledOut && !(ignored && name.startsWith('_'));
    found.push({ kind: breaking ? 'required' : 'input-added', name, breaking, added: name, reach });
  }

  const moved = [...pairs].filter(
    ([old, current]) =>
      olds.includes(old) && news.includes(current) && olds.indexOf(old) !== news.indexOf(current),
  );
  const explained = found.some(({ breaking, added, removed }) => breaking && (added ?? removed));
  for (const [, current] of explained ? [] : moved) {
    found.push({ kind: 'reordered', name: current.name, breaking: true });
  }
  return found;
}

const nothing = /^(void|None|undefined|never|\(\))$/;

function compareResults(before: Callable, after: Callable, comparison: Comparison): Difference[] {
  if (before.async === false ? after.async : before.async && after.async === false) {
    const gained = !before.async;
    // Awaiting a plain value is harmless only where promises are ordinary objects.
    const breaking = gained || comparison.rules.typing !== 'structural';
    return [{ kind: 'trait', trait: 'async', gained, breaking }];
  }
  const slot = { kind: 'result-retyped', flow: 'taken' } as const;
  const found = compareTypes(before.returns, after.returns, slot, comparison);
  const unused = nothing.test(before.returns?.key ?? '') && !after.async;
  return found.map((each) => ({ ...each, breaking: each.breaking && !unused, reach: 'result' }));
}

function compareCallables(before: Callable, after: Callable, outer: Comparison): Difference[] {
  const comparison = {
    ...outer,
    before: { ...outer.before, parameters: [...outer.before.parameters, ...before.typeParameters] },
    after: { ...outer.after, parameters: [...outer.after.parameters, ...after.typeParameters] },
  };
  const found = [
    ...compareParameters(before.parameters, after.parameters, comparison),
    ...compareResults(before, after, comparison),
  ];
  const [olds, news] = [before.throws ?? [], after.throws ?? []];
  const covered = olds.includes('Exception') || olds.includes('Throwable');
  for (const error of without(news, olds)) {
    const ancestors = comparison.after.factsOf(error)?.ancestors ?? new Set();
    const handled = covered || ['RuntimeException', ...olds].some((each) => ancestors.has(each));
    found.push({ kind: 'error-added', name: error, breaking: !handled });
  }
  for (const error of without(olds, news)) {
    found.push({ kind: 'error-removed', name: error, breaking: false });
  }
  if (before.receiver && after.receiver && before.receiver.demand !== after.receiver.demand) {
    found.push({
      kind: 'receiver-changed',
      before: before.receiver.text,
      after: after.receiver.text,
      breaking: after.receiver.demand > before.receiver.demand,
    });
  }
  return found;
}

function costOf(differences: readonly Difference[]): number {
  return differences.length + 100 * differences.filter(({ breaking }) => breaking).length;
}

/** Callers break when some old way to call has no new one that serves it. */
export function compareOverloads(
  before: readonly Callable[],
  after: readonly Callable[],
  comparison: Comparison,
): Difference[] {
  if (before.length === 0 || after.length === 0) return [];
  const matches = before.map((old) => {
    const twin = after.find(({ text }) => text === old.text);
    const options = (twin ? [twin] : after).map((current) => ({
      old,
      current,
      found: compareCallables(old, current, comparison),
    }));
    return options.reduce((best, option) =>
      costOf(option.found) < costOf(best.found) ? option : best,
    );
  });
  const kept = new Set(
    matches.filter(({ found }) => found.length === 0).map(({ current }) => current),
  );
  const differences = matches.flatMap(({ old, current, found }): Difference[] => {
    if (found.length === 0 || !kept.has(current)) return found;
    return [{ kind: 'overload-removed', name: old.text, breaking: anyBreaks(found) }];
  });
  const used = matches.map(({ current }) => current);
  for (const { text } of without(after, used))
    differences.push({ kind: 'overload-added', name: text, breaking: false });
  return differences;
}
