import type { Callable, Parameter, Type } from '../../languages/outline/types.js';
import { compareTypes, retyped } from './compare-types.js';
import { code, type Comparison, type Difference } from './differences.js';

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
      verb: `renames ${code(old.name)} to ${code(name)}`,
      breaking: true,
      removed: old.name,
      added: name,
    });
  } else if (old.passing && !current.passing && !old.rest) {
    found.push({ verb: `takes ${code(name)} only by position`, breaking: true });
  } else if (old.passing !== 'name' && current.passing === 'name') {
    found.push({ verb: `takes ${code(name)} only by keyword`, breaking: true });
  }
  // Without types, a guard that goes says nothing of what callers must pass.
  const stated = old.fallback !== undefined || old.type !== undefined;
  if (old.optional && !current.optional && stated) {
    found.push({ verb: 'now requires', object: code(name), breaking: true });
  } else if (!old.optional && current.optional && (current.fallback || current.type)) {
    found.push({ verb: 'no longer requires', object: code(name), breaking: false });
  } else if (old.fallback && current.fallback && old.fallback.key !== current.fallback.key) {
    const values = `from ${code(old.fallback.text)} to ${code(current.fallback.text)}`;
    found.push({
      verb: `changes the default of ${code(name)} ${values}`,
      breaking: false,
      changesDefault: true,
    });
  }
  const changes = compareTypes(
    old.type,
    current.type,
    { name, flow: 'given', tell: retyped(name) },
    comparison,
  );
  // `name?: T` takes what `name: T | undefined` took.
  return [
    ...found,
    ...changes.filter(({ object }) => !(current.optional && object === '`undefined`')),
  ];
}

function compareParameters(
  before: readonly Parameter[],
  after: readonly Parameter[],
  comparison: Comparison,
): Difference[] {
  const pairs = pairParameters(before, after);
  const paired = new Set(pairs.values());
  const [olds, news] = [positional(before), positional(after)];
  const found = [...pairs].flatMap(([old, current]) => compareParameter(old, current, comparison));

  // When every parameter keeps its place, the number of arguments tells which calls still work.
  const steady = [...pairs].every(
    ([old, current]) => before.indexOf(old) === after.indexOf(current),
  );
  const reach =
    steady && ![...before, ...after].some(({ passing }) => passing) ? 'count' : undefined;

  function gathers(passing: Parameter['passing']): boolean {
    return after.some((each) => each.rest && each.passing === passing);
  }

  for (const old of before.filter((each) => !pairs.has(each))) {
    const absorbed = !old.rest && gathers(old.passing && 'name');
    const breaking = !absorbed && !old.ignored && !(old.rest && after.length >= before.length);
    const verb = absorbed ? 'no longer names' : 'no longer takes';
    found.push({
      verb,
      object: code(old.name),
      breaking,
      removed: absorbed ? undefined : old.name,
      reach: old.passing === 'name' && !old.rest ? { keyword: old.name } : reach,
    });
  }
  // What `...args` took before, named parameters may take now.
  const spelledOut = before.some((each) => each.rest && !pairs.has(each));
  for (const current of after.filter((each) => !paired.has(each))) {
    const breaking =
      !current.optional && !spelledOut && !(current.ignored && current.name.startsWith('_'));
    found.push({
      verb: breaking ? 'now requires' : 'now accepts',
      object: code(current.name),
      breaking,
      added: current.name,
      reach,
    });
  }

  const moved = [...pairs].filter(
    ([old, current]) =>
      olds.includes(old) && news.includes(current) && olds.indexOf(old) !== news.indexOf(current),
  );
  const explained = found.some(({ breaking, added, removed }) => breaking && (added ?? removed));
  for (const [, current] of explained ? [] : moved) {
    found.push({ verb: 'changes the position of', object: code(current.name), breaking: true });
  }
  return found;
}

function returned(before: Type, after: Type): Pick<Difference, 'verb'> {
  if (Math.max(before.text.length, after.text.length) > 60)
    return { verb: 'changes its return type' };
  return { verb: `now returns ${code(after.text)} instead of ${code(before.text)}` };
}

const nothing = /^(void|None|undefined|never|\(\))$/;

function compareResults(before: Callable, after: Callable, comparison: Comparison): Difference[] {
  if (before.async === false && after.async) return [{ verb: 'is now async', breaking: true }];
  if (before.async && after.async === false) {
    // Awaiting a plain value is harmless only where promises are ordinary objects.
    return [{ verb: 'is no longer async', breaking: comparison.rules.typing !== 'structural' }];
  }
  const found = compareTypes(
    before.returns,
    after.returns,
    { name: '', flow: 'taken', tell: returned },
    comparison,
  );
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
  for (const error of news.filter((each) => !olds.includes(each))) {
    const ancestors = comparison.after.factsOf(error)?.ancestors ?? new Set();
    const handled = covered || ['RuntimeException', ...olds].some((each) => ancestors.has(each));
    found.push({ verb: 'now throws', object: code(error), breaking: !handled });
  }
  for (const error of olds.filter((each) => !news.includes(each))) {
    found.push({ verb: 'no longer throws', object: code(error), breaking: false });
  }
  if (before.receiver && after.receiver && before.receiver.demand !== after.receiver.demand) {
    const verb = `now takes ${code(after.receiver.text)} instead of ${code(before.receiver.text)}`;
    found.push({ verb, breaking: after.receiver.demand > before.receiver.demand });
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
  const used = new Set(matches.map(({ current }) => current));
  return [
    ...matches.flatMap(({ old, current, found }) => {
      if (found.length === 0 || !kept.has(current)) return found;
      return {
        verb: 'loses the overload',
        object: code(old.text),
        breaking: found.some(({ breaking }) => breaking),
      };
    }),
    ...after
      .filter((each) => !used.has(each))
      .map(({ text }) => ({ verb: 'gains the overload', object: code(text), breaking: false })),
  ];
}
