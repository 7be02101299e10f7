import { isUtf8 } from 'node:buffer';
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import {
  basename,
  delimiter,
  dirname,
  isAbsolute,
  join,
  parse,
  relative,
  resolve,
} from 'node:path';
import type { Git } from '../../../git/git.js';
import { isIgnored } from '../../../git/ignore-rules.js';
import type { Environment } from '../../../system/environment.js';
import { copyFolder } from './copy-folder.js';
import { isInside, Moves, realPath } from './moves.js';
import { findPointers, isProgram, isSmall, linkPackages, type Pointers } from './pointers.js';
import { writePythonHook } from './python-hook.js';

export interface Borrower {
  /** The scratch checkout. */
  tree: string;
  /** A scratch folder outside it, for what is lent and has no place there. */
  shelf: string;
  signal?: AbortSignal;
}

/** The user's own code, compiled. A link to it is left broken rather than to test the wrong code. */
const buildOutput = /(^|\/)(dist|build|lib|out|target)(\/(?!__editable__)|$)/;

export function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/**
 * The user's installed dependencies, as a scratch checkout gets them: every link, script, editable
 * install and variable that led to the user's files leads to the scratch ones.
 */
export class Loan {
  readonly #moves = new Moves();

  constructor(
    private readonly git: Git,
    private readonly borrower: Borrower,
  ) {
    if (git.bare) return;
    // Linked work trees often share what was installed for the main one.
    if (basename(git.commonDir) === '.git') this.#moves.add(dirname(git.commonDir), borrower.tree);
    this.#moves.add(git.root, borrower.tree);
  }

  /** Under its whole path, so that folders that lay side by side still do. */
  shelved(folder: string): string {
    return join(this.borrower.shelf, relative(parse(folder).root, folder));
  }

  /** Copies each folder to its place, unless that is taken. No write there reaches the original. */
  async copy(folders: readonly (readonly [from: string, to: string])[]): Promise<void> {
    const copies = new Map<string, string>();
    for (const [folder, to] of folders) {
      const from = realPath(folder);
      if (!from || isTaken(to)) continue;
      await copyFolder(from, to, this.borrower.signal);
      this.#moves.add(from, to);
      copies.set(to, from);
    }
    // Only now, as one folder's links may lead into another.
    for (const [to, from] of copies) {
      const pointers = await findPointers(to);
      for (const path of pointers.links) await this.#copyTarget(from, to, path);
      for (const path of pointers.files.filter((each) => each.endsWith('.pth'))) {
        await this.#copyLinkTrees(join(from, path));
      }
      this.#repoint(from, to, pointers);
    }
  }

  /** Costs next to nothing, but a write inside a package reaches `source`, which holds its files. */
  link(folder: string, source = folder): void {
    const to = this.shelved(folder);
    const pointers = linkPackages(source, to);
    this.#moves.add(folder, to);
    this.#repoint(folder, to, pointers);
  }

  standInFor(path: string): string | undefined {
    return this.#moves.standInFor(path);
  }

  /** Call it once all is lent. The result turns the user's environment into the borrower's. */
  redirection(): (env: Environment) => Environment {
    const hook = join(this.borrower.shelf, '.python');
    writePythonHook(hook, this.#moves.list());
    return (env) => {
      const redirected = this.#moves.redirect(env);
      const PYTHONPATH = [hook, redirected.PYTHONPATH].filter(Boolean).join(delimiter);
      return { ...redirected, PYTHONPATH };
    };
  }

  /** A link may lead to what the scratch copy lacks: a store of packages, or one from `npm link`. */
  async #copyTarget(from: string, to: string, path: string): Promise<void> {
    const target = targetOf(from, path);
    const real = target && !isProgram(path) && realPath(target);
    if (!real || !isWritable(real)) return;
    if (this.standInFor(real)) return this.#copyIfIgnored(real);
    if (statSync(real).isFile()) {
      rmSync(join(to, path));
      return copyFileSync(real, join(to, path), constants.COPYFILE_FICLONE);
    }
    // In a store, a package finds its own dependencies beside it.
    const folder = /^.*\/node_modules(?=\/)/.exec(real)?.[0] ?? real;
    const holdsUs = [this.git.root, this.borrower.shelf].some((each) => isInside(each, folder));
    if (holdsUs || !statSync(folder).isDirectory()) return;
    const hoisted = foldersAbove(folder).map((above) => join(above, 'node_modules'));
    const needed = [folder, ...hoisted].filter((each) => !this.standInFor(each));
    await this.copy(needed.map((each) => [each, this.shelved(each)]));
  }

  /** A strict editable install is an ignored folder of links to the source files. */
  async #copyLinkTrees(record: string): Promise<void> {
    if (!basename(record).startsWith('__editable__')) return;
    for (const line of readFileSync(record, 'utf8').split(/\r?\n/)) {
      const real = isAbsolute(line) && realPath(line);
      if (real) await this.#copyIfIgnored(real);
    }
  }

  async #copyIfIgnored(real: string): Promise<void> {
    const standIn = this.standInFor(real);
    const path = relative(this.git.root, real);
    if (!standIn || isTaken(standIn) || !isInside(real, this.git.root)) return;
    if (buildOutput.test(path) || !statSync(real).isDirectory()) return;
    if (await isIgnored(this.git, path)) await this.copy([[real, standIn]]);
  }

  #repoint(from: string, to: string, { links, files }: Pointers): void {
    for (const path of links) {
      const target = targetOf(from, path);
      const link = join(to, path);
      if (!target || !lstatSync(link).isSymbolicLink()) continue;
      const isInterpreter = isProgram(path) && /^(python|pypy)[\d.]*$/.test(basename(path));
      const standIn = isInterpreter && !isInside(target, from) ? target : this.standInFor(target);
      rmSync(link);
      symlinkSync(standIn ?? target, link);
    }
    for (const path of files) this.#rewrite(join(from, path), join(to, path));
  }

  #rewrite(original: string, copy: string): void {
    const bytes = isSmall(copy) ? readFileSync(copy) : undefined;
    if (!bytes || !isUtf8(bytes)) return;
    const before = bytes.toString();
    const after = /\.(pth|egg-link)$/.test(copy)
      ? before.replace(/^.+/gm, (line) => this.#rewriteEntry(line, dirname(original)))
      : this.#moves.rewrite(before);
    if (after === before) return;
    const { mode } = statSync(copy);
    rmSync(copy);
    writeFileSync(copy, after);
    chmodSync(copy, mode);
  }

  /** A line of a `.pth` file is code, or one path that may be relative. */
  #rewriteEntry(line: string, folder: string): string {
    if (!isAbsolute(line) && !line.startsWith('..')) return this.#moves.rewrite(line);
    const path = resolve(folder, line.trimEnd());
    return this.standInFor(path) ?? (existsSync(path) ? path : line);
  }
}

/** Where a link of `folder` leads, unless it is relative and stays inside, as it will in a copy. */
function targetOf(folder: string, path: string): string | undefined {
  const written = readlinkSync(join(folder, path));
  const target = resolve(folder, dirname(path), written);
  return isAbsolute(written) || !isInside(target, folder) ? target : undefined;
}

function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
