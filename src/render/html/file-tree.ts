import { compareText, groupBy, sum } from '../../collections.js';
import type { ReportFile } from '../../report/schema.js';
import { nameOf } from '../../text/paths.js';

export interface Folder<File> {
  name: string;
  added: number;
  deleted: number;
  folders: Folder<File>[];
  files: (File & { name: string })[];
}

/** A folder that holds nothing but one folder is joined to it, as `src/main/java`. */
export function fileTree<File extends ReportFile>(
  files: File[],
  prefix = '',
  name = '',
): Folder<File> {
  const groups = groupBy(files, ({ path }) => /^[^/]*(?=\/)/.exec(path.slice(prefix.length))?.[0]);
  const own = groups.get(undefined) ?? [];
  const folders = [...groups]
    .flatMap(([folder, inside]) =>
      folder === undefined ? [] : [fileTree(inside, `${prefix}${folder}/`, folder)],
    )
    .sort((a, b) => compareText(a.name, b.name));
  const [only] = folders;
  if (name && only && folders.length === 1 && own.length === 0) {
    return { ...only, name: `${name}/${only.name}` };
  }
  return {
    name,
    added: sum(files.map((file) => file.added)),
    deleted: sum(files.map((file) => file.deleted)),
    folders,
    files: own.map((file) => ({ ...file, name: nameOf(file.path) })),
  };
}
