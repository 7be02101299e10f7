import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** What may lead out of an installed folder, relative to it. */
export interface Pointers {
  links: string[];
  files: string[];
}

/** Where Python records an editable install. */
const editableRecord = /\.(pth|egg-link)$|^_+editable_.*\.py$|^direct_url\.json$/;
/** The way down to everything in a virtual environment or `node_modules` that names the checkout. */
const skeleton = /^(\.?bin|@[^/]+|lib(64)?(\/[^/]+(\/site-packages)?)?)$/;

export function isProgram(path: string): boolean {
  return /^(\.?bin|Scripts)$/.test(basename(dirname(path)));
}

function mayHoldPaths(path: string): boolean {
  return isProgram(path) || editableRecord.test(basename(path));
}

/** The record of a package installed from a folder, which `pip install -e .` replaces. */
function isOwnRecord(folder: string): boolean {
  return folder.endsWith('.dist-info') && existsSync(join(folder, 'direct_url.json'));
}

/** The links in an installed folder, and the files in which installers write absolute paths. */
export async function findPointers(top: string): Promise<Pointers> {
  const found: Pointers = { links: [], files: [] };
  async function visit(folder: string): Promise<void> {
    // A folder that could not be read was copied empty, with its mode.
    const entries = await readdir(join(top, folder), { withFileTypes: true }).catch(() => []);
    const folders: string[] = [];
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink()) found.links.push(path);
      else if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile() && mayHoldPaths(path)) found.files.push(path);
    }
    await Promise.all(folders.map(visit));
  }
  await visit('');
  return found;
}

/** Stands in for `from` with a link to each package. Returns what was copied, to be repointed. */
export function linkPackages(from: string, to: string): Pointers {
  const copied: Pointers = { links: [], files: [] };
  function visit(folder: string): void {
    mkdirSync(join(to, folder), { recursive: true });
    for (const entry of readdirSync(join(from, folder), { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const [source, target] = [join(from, path), join(to, path)];
      if (entry.isSymbolicLink()) {
        symlinkSync(readlinkSync(source), target);
        copied.links.push(path);
      } else if (entry.isDirectory() && (skeleton.test(path) || isOwnRecord(source))) visit(path);
      else if (
        entry.isFile() &&
        (mayHoldPaths(path) || isOwnRecord(dirname(source))) &&
        isSmall(source)
      ) {
        copyFileSync(source, target);
        copied.files.push(path);
      } else if (entry.name !== '__pycache__') symlinkSync(source, target);
    }
  }
  visit('');
  return copied;
}

/** Larger files are compiled programs or model weights, which also end in `.pth`. */
export function isSmall(path: string): boolean {
  return statSync(path).size < 256 * 1024;
}
