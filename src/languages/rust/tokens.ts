import { PlainNode } from '../outline/plain-tree.js';
import { memoizeWeakly } from '../outline/weak-memo.js';

/** The tokens of each argument of a macro or an attribute: all of them, or the named ones. */
export function argumentsOf(
  tokens: PlainNode | undefined,
  which: 'parts' | 'children',
): PlainNode[][] {
  const groups: PlainNode[][] = [];
  for (const token of tokens?.[which] ?? []) {
    const group = groups.at(-1);
    const gap = token.textBetween(group?.at(-1)?.end ?? token.start, token.start);
    if (group && !gap.includes(',')) group.push(token);
    else groups.push([token]);
  }
  return groups;
}

/**
 * The grammar leaves a macro's arguments as loose tokens. This puts paths, members and calls back
 * together, so that `assert_eq!(parse(text), …)` is seen to call `parse`.
 */
export const expressionsIn = memoizeWeakly((tokens: PlainNode) => {
  const expressions: PlainNode[] = [];
  const named = new Set(tokens.children);
  for (const [index, token] of tokens.parts.entries()) {
    if (!named.has(token)) continue;
    const previous = tokens.parts[index - 1];
    const last = expressions.at(-1);
    const joined = last && previous && join(last, previous, token, tokens.parts[index - 2]);
    if (joined) expressions.pop();
    // `name = value` and `name: value` only label what follows.
    if (joined || !/^[=:]$/.test(tokens.parts[index + 1]?.raw ?? ''))
      expressions.push(joined ?? token);
  }
  return expressions;
});

function join(
  last: PlainNode,
  previous: PlainNode,
  token: PlainNode,
  earlier: PlainNode | undefined,
): PlainNode | undefined {
  const follows = earlier?.end === last.end;
  if (previous.raw === '::' && follows)
    return PlainNode.over('scoped_identifier', { path: last, name: token });
  if (/^\??\.$/.test(previous.raw))
    return PlainNode.over('field_expression', { value: last, field: token });
  if (token.type !== 'token_tree' || last.end !== token.start || !token.raw.startsWith('('))
    return undefined;
  return PlainNode.over('call_expression', {
    function: last,
    arguments: PlainNode.over('arguments', { tokens: token }),
  });
}
