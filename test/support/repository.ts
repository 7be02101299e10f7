import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Path to content; `null` deletes the file. */
export type Files = Record<string, string | Buffer | null>;

/** A new folder, removed when the test run ends. */
export function scratchFolder() {
  return mkdtempSync(join(tmpdir(), 'case-'));
}

export function lines(count, prefix = 'export const value') {
  return Array.from({ length: count }, (_, index) => `${prefix}${index} = ${index};\n`).join('');
}

/** A real git repository on `main`, with fixed dates so that commit ids repeat. */
export class TestRepository {
  dir;
  #clock = Date.UTC(2026, 0, 1) / 1000;

  constructor(dir = scratchFolder()) {
    this.dir = dir;
  }

  git(...args) {
    return this.#run('git', args);
  }

  #run(program, args) {
    const date = `${this.#clock} +0000`;
    const env = { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    return execFileSync(program, args, {
      cwd: this.dir,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      const file = join(this.dir, path);
      if (content === null) {
        rmSync(file);
        continue;
      }
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
    }
    return this;
  }

  read(path) {
    return readFileSync(join(this.dir, path), 'utf8');
  }

  /** Writes `files`, commits everything and returns the commit id. */
  commit(files: Files = {}, message = 'Change files') {
    this.#clock += 3600;
    this.write(files);
    // One process: forking from a test worker costs more than git does.
    const commit = 'git -c maintenance.auto=false commit --quiet --allow-empty --message "$1"';
    return this.#run('sh', [
      '-c',
      `git add --all && ${commit} && git rev-parse HEAD`,
      'sh',
      message,
    ]);
  }
}

export function createRepository(files?: Files) {
  const repository = new TestRepository();
  // What `git init` writes, without the process.
  for (const folder of ['objects/info', 'objects/pack', 'refs/heads', 'refs/tags']) {
    mkdirSync(join(repository.dir, '.git', folder), { recursive: true });
  }
  repository.write({
    '.git/HEAD': 'ref: refs/heads/main\n',
    '.git/config': '[core]\n\trepositoryformatversion = 0\n\tfilemode = true\n\tbare = false\n',
  });
  if (files) repository.commit(files, 'Start');
  return repository;
}
