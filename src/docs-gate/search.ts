import type { Change } from '../change/change.js';
import type { Snapshot } from '../git/snapshot.js';
import { ancestorsOf, folderOf, nameOf } from '../text/paths.js';
import { escapePattern } from '../text/pattern.js';
import { Tree } from './tree.js';
import { decode } from './urls.js';

/** The pages whose text holds any of `words`. It parses nothing, so it is the cheap first look. */
export async function pagesHolding(
  snapshot: Snapshot,
  pages: readonly string[],
  words: readonly string[],
): Promise<string[]> {
  const wanted = [...new Set(words)].filter(Boolean);
  if (wanted.length === 0) return [];
  const pattern = new RegExp(wanted.map(escapePattern).join('|'), 'i');
  const holders: string[] = [];
  for await (const [path, text = ''] of snapshot.texts(pages)) {
    if (pattern.test(text) || (text.includes('%') && pattern.test(decode(text))))
      holders.push(path);
  }
  return holders;
}

/** Words of which a link to `path` must hold one, however its site spells links. */
export function linkWords(path: string): string[] {
  const name = nameOf(path);
  const page = /^(\d+[-_. ]+)?(.+?)(\.[a-z]{2}(-\w+)?)?\.(mdx?|markdown)$/i.exec(name)?.[2];
  // An import leaves out a script's extension, but not the slash before its name.
  const stem = page ?? name.replace(/^(.*)\.[jt]sx?$/, '/$1');
  const isIndex = /^\/?(index|readme|page)$/i.test(stem);
  const folder = nameOf(folderOf(path)).replace(/^\d+[-_. ]+/, '');
  // From inside its folder, an index page is `./` or `../`.
  return [stem, ...(page ? [] : [name]), ...(isIndex ? [folder, ...(page ? ['./'] : [])] : [])];
}

/** For the files and folders that a change takes away. */
export function vanishedWords({ files, head }: Change): string[] {
  const gone = files.flatMap((file) =>
    file.status === 'deleted' ? file.path : (file.oldPath ?? []),
  );
  if (gone.length === 0) return [];
  const tree = new Tree(head, []);
  const folders = gone.flatMap(ancestorsOf).filter((folder) => !tree.isFolder(folder));
  return [...gone.flatMap(linkWords), ...folders.map(nameOf)];
}
