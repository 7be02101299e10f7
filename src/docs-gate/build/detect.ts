import { InputError } from '../../errors.js';
import { lockfiles } from '../../languages/javascript/lockfiles.js';
import { parseJsonObject } from '../../text/json.js';
import { ancestorsOf, joinPath } from '../../text/paths.js';
import type { Site } from '../frameworks/site.js';
import { fieldsOf, textOf } from '../frameworks/static-config.js';
import type { Library } from '../library.js';
import type { Tree } from '../tree.js';

export interface BuildCommand {
  folder: string;
  /** A line for the shell. */
  command: string;
}

const docsScript = /^(docs?[:-]build|build[:-]docs?)$/;
const siteBuild = /\b(docusaurus|vitepress|next|mkdocs|astro|vuepress) build\b/;

/** The setting, or else one command for each site. */
export async function detectBuilds({ tree, sites, settings }: Library): Promise<BuildCommand[]> {
  const { command, folder = '' } = settings.build;
  if (command) {
    if (tree.isFolder(joinPath(folder))) return [{ command, folder: joinPath(folder) }];
    throw new InputError(`docs.build.folder "${folder}" is not a folder of the repository.`);
  }
  const builds = new Map<string, BuildCommand>();
  const built = sites.filter((site) => site.folders.some((each) => tree.isFolder(each)));
  for (const site of built.length > 0 ? built : [undefined]) {
    const build = await buildOf(tree, site);
    if (build) builds.set(`${build.folder}\0${build.command}`, build);
  }
  return [...builds.values()];
}

async function buildOf(tree: Tree, site: Site | undefined): Promise<BuildCommand | undefined> {
  const root = site?.root ?? '';
  const folders = ancestorsOf(joinPath(root, 'package.json'));
  for (const folder of folders) {
    const manifest = parseJsonObject((await tree.text(joinPath(folder, 'package.json'))) ?? '');
    const scripts = Object.entries(fieldsOf(manifest?.scripts));
    const own = scripts.filter(([, line]) => folder === root && siteBuild.test(textOf(line) ?? ''));
    const [name] =
      own.find(([each]) => each === 'build') ??
      scripts.find(([each]) => docsScript.test(each)) ??
      own[0] ??
      [];
    if (name && /^[\w:.-]+$/.test(name)) {
      return { folder, command: `${packageManager(tree, folder)} run ${name}` };
    }
  }
  if (site?.build) return { folder: root, command: site.build };
  for (const folder of folders) {
    const makefile = (await tree.text(joinPath(folder, 'Makefile'))) ?? '';
    const target = /^(docs-build|build-docs|docs|html):/m.exec(makefile)?.[1];
    if (target) return { folder, command: `make ${target}` };
  }
  return undefined;
}

function packageManager(tree: Tree, folder: string): string {
  for (const each of ancestorsOf(joinPath(folder, 'package.json'))) {
    const lock = lockfiles.find(({ file }) => tree.has(joinPath(each, file)));
    if (lock) return lock.tool;
  }
  return 'npm';
}
