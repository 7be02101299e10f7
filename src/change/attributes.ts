import picomatch from 'picomatch';
import type { Snapshot } from '../git/snapshot.js';
import { folderOf, isWithin, nameOf } from '../text/paths.js';

interface AttributeRule {
  matches: (path: string) => boolean;
  attribute: string;
  value: boolean | undefined;
}

export type AttributeLookup = (path: string, attribute: string) => boolean | undefined;

/** The `linguist-*` attributes of a tree. `git check-attr` can only read a work tree or an index. */
export async function readAttributes(snapshot: Snapshot): Promise<AttributeLookup> {
  const paths = [...snapshot.files.keys()].filter((path) => nameOf(path) === '.gitattributes');
  // The last matching line wins, and a deeper file outranks a shallower one.
  paths.sort((a, b) => a.length - b.length);
  const rules: AttributeRule[] = [];
  for await (const [path, text] of snapshot.texts(paths)) {
    for (const line of (text ?? '').split('\n')) rules.push(...parseLine(line, folderOf(path)));
  }
  return (path, attribute) =>
    rules.findLast((rule) => rule.attribute === attribute && rule.matches(path))?.value;
}

function parseLine(line: string, folder: string): AttributeRule[] {
  const [, quoted, pattern = quoted, attributes = ''] =
    /^\s*(?:"([^"]+)"|([^\s#!]\S*))\s+(.*linguist-.*)$/.exec(line) ?? [];
  if (!pattern) return [];

  const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  const isMatch = picomatch(glob, { dot: true, nobrace: true, noextglob: true, nonegate: true });
  function matches(path: string): boolean {
    return isWithin(path, folder) && isMatch(folder ? path.slice(folder.length + 1) : path);
  }
  return [...attributes.matchAll(/([-!]?)(linguist-[\w-]+)(?:=(\S+))?/g)].map(
    ([, sign, attribute = '', value]) => ({
      matches,
      attribute,
      value: sign === '!' ? undefined : sign !== '-' && value !== 'false',
    }),
  );
}
