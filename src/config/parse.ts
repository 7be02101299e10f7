import { isMap, isNode, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import * as z from 'zod';
import { InputError, messageOf } from '../errors.js';
import { list } from '../text/phrases.js';
import { nearest } from '../text/suggest.js';
import { settingsSchema, type Settings } from './settings.js';

type Issue = z.core.$ZodIssue;

export function parseSettings(text: string, path: string): Settings {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter,
    prettyErrors: false,
    merge: true,
  });
  const [fault] = document.errors;
  if (fault?.message.includes('call stack')) {
    throw new InputError(`${path} is nested too deeply to read. Flatten it.`);
  }
  if (fault) {
    const { line } = lineCounter.linePos(fault.pos[0]);
    throw new InputError(`${path}:${line}: not valid YAML: ${fault.message}. Correct that line.`);
  }

  const result = settingsSchema.safeParse(valuesOf(document, path), { reportInput: true });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap(innermost).map((issue) => {
    const keys =
      issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0] ?? ''] : issue.path;
    const { line } = lineCounter.linePos(offsetOf(document, keys));
    return `${path}:${line}: ${explain(issue, keys.join('.') || 'the file')}`;
  });
  throw new InputError(problems.slice(0, 10).join('\n'));
}

function valuesOf(document: Document, path: string): unknown {
  try {
    // A key with nothing after it, such as a section whose lines are commented out, means the default.
    return (
      document.toJS({ maxAliasCount: 100, reviver: (_key, value) => value ?? undefined }) ?? {}
    );
  } catch (error) {
    const fix = 'Put quotes around a pattern that starts with "*", and write repeated values out.';
    throw new InputError(`${path}: ${messageOf(error)}. ${fix}`);
  }
}

/** Of a union's complaints, those of the branch whose type matched say the most. */
function innermost(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const branch = issue.errors.find((errors) =>
    errors.some(
      (error) => error.path.length > 0 || !['invalid_type', 'invalid_value'].includes(error.code),
    ),
  );
  if (!branch) return [issue];
  return branch.flatMap((error) => innermost({ ...error, path: [...issue.path, ...error.path] }));
}

function explain(issue: Issue, name: string): string {
  if (issue.code === 'unrecognized_keys') {
    const known = keysAt(issue.path);
    const similar = nearest(issue.keys[0] ?? '', known);
    const fix = similar ? `Did you mean "${similar}"?` : `Use ${list(known, Infinity, 'or')}.`;
    return `"${name}" is not a setting. ${fix}`;
  }
  if (name === 'version')
    return 'this Sounding reads settings of version 1. Upgrade Sounding, or set `version: 1`.';
  const found =
    issue.input === undefined || typeof issue.input === 'object'
      ? ''
      : ` is ${JSON.stringify(issue.input)}`;
  const wanted =
    issue.code === 'invalid_union' ? 'see docs/settings.md for its forms' : issue.message;
  return `${name}${found}: ${wanted.replace(/^Invalid (input|option): /, '').replace(/, received \w+$/, '')}.`;
}

function keysAt(path: readonly PropertyKey[]): string[] {
  type Node = z.core.JSONSchema.JSONSchema;
  function branches(node: Node): Node[] {
    return node.anyOf ?? [node];
  }
  let nodes: Node[] = [z.toJSONSchema(settingsSchema, { io: 'input' })];
  for (const key of path) {
    nodes = nodes
      .flatMap(branches)
      .map((node) => node.properties?.[String(key)] ?? node.items ?? node.additionalProperties)
      .filter((node): node is Node => typeof node === 'object' && !Array.isArray(node));
  }
  return nodes.flatMap(branches).flatMap((node) => Object.keys(node.properties ?? {}));
}

function offsetOf(document: Document, keys: readonly PropertyKey[]): number {
  if (keys.length === 0) return 0;
  const parent = document.getIn(keys.slice(0, -1), true);
  const pair = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && key.value === keys.at(-1))
    : undefined;
  const node = pair?.key ?? document.getIn(keys, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, keys.slice(0, -1));
}
