import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { TestRepository, type Files } from '../repository.js';

const config = `[core]
repositoryformatversion = 0
bare = true
[gc]
auto = 0
[fastimport]
unpackLimit = 0
[uploadpack]
allowAnySHA1InWant = true
allowFilter = true
[receive]
hideRefs = refs/pull
`;

/** Starting git is most of a test's time, so refs are read and moved as the loose files they are. */
export class BareRepository extends TestRepository {
  #clock = Date.UTC(2026, 0, 1) / 1000;

  constructor(dir) {
    super(dir);
    for (const folder of ['objects', 'refs']) mkdirSync(join(dir, folder), { recursive: true });
    this.write({ HEAD: 'ref: refs/heads/main\n', config });
  }

  tip(ref) {
    return existsSync(join(this.dir, ref)) ? this.read(ref).trim() : undefined;
  }

  move(ref, commit) {
    this.write({ [ref]: `${commit}\n` });
  }

  commitOn(ref, parent, files: Files = {}, message = 'Change files') {
    this.#clock += 3600;
    const stream = [
      `commit ${ref}\ncommitter Test <test@example.com> ${this.#clock} +0000\n`,
      ...data(`${message}\n`),
      parent ? `from ${parent}\n` : '',
      ...Object.entries(files).flatMap(([path, content]) =>
        content === null
          ? [`D ${JSON.stringify(path)}\n`]
          : [`M 100644 inline ${JSON.stringify(path)}\n`, ...data(content)],
      ),
    ];
    const input = Buffer.concat(stream.map((part) => Buffer.from(part)));
    execFileSync('git', ['fast-import', '--quiet'], { cwd: this.dir, env: process.env, input });
    return this.tip(ref);
  }
}

function data(content) {
  return [`data ${Buffer.byteLength(content)}\n`, content, '\n'];
}
