import { folderOf, nameOf } from '../../text/paths.js';

/** The file's name, with its folder where the name alone says too little. */
export function fileLabel(path: string, among: readonly string[]): string {
  const name = nameOf(path);
  const isVague =
    /^(index|mod|main|lib|__init__)\./.test(name) ||
    among.some((other) => other !== path && nameOf(other) === name);
  return isVague && folderOf(path) ? `${nameOf(folderOf(path))}/${name}` : name;
}
