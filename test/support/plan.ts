import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newItem } from '../../src/agents/plan/item.js';
import { sounding } from './cli.js';
import { scratchFolder } from './repository.js';

export function item(id, { deps = [], ...fields } = {}) {
  return newItem({ id, step: `Do ${id}`, deps, ...fields });
}

/** Splits a command line as a shell would, for lines that use only double quotes. */
export function wordsOf(line) {
  return [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** A folder in which to run `sounding` command lines. */
export function workspace(dir = scratchFolder()) {
  async function attempt(line, options) {
    return sounding(dir, Array.isArray(line) ? line : wordsOf(line), options);
  }
  async function run(line, options) {
    const { code, stdout, stderr } = await attempt(line, options);
    if (code !== 0) throw new Error(`${line} exited ${code}: ${stderr}`);
    return stdout;
  }
  async function json(line) {
    return JSON.parse(await run(line));
  }
  return {
    dir,
    attempt,
    run,
    json,
    read: (name) => readFileSync(join(dir, name), 'utf8'),
    write(name, content) {
      const isText = typeof content === 'string' || Buffer.isBuffer(content);
      writeFileSync(join(dir, name), isText ? content : JSON.stringify(content));
    },
    async items() {
      const { items } = await json('st show --surface all --format json');
      return Object.fromEntries(items.map((entry) => [entry.id, entry]));
    },
  };
}
