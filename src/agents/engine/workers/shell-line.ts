import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Environment } from '../../../system/environment.js';
import { findProgram } from '../../../system/find-program.js';
import { shellQuote } from '../../../text/shell.js';

export interface NamedProgram {
  /** Where the word stands in the line. */
  start: number;
  end: number;
  path: string;
  /** The word is a path that depends on the current folder or the home folder. */
  relative: boolean;
}

const token = /[;&|()\n]+|\d*[<>]+&?|(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s;&|()<>'"\\])+/g;
/** Programs whose argument is the real program. */
const launcher =
  /^((ba|da|z)?sh|node|tsx|bun|deno|python[\d.]*|ruby|perl|php|java|env|exec|nice|timeout|npx|uv|run)$/;
const notAProgram = /^(-|\w+=|\d+[smh]?$)/;
const inlineCode = /^(-[a-z]?[cem]|--eval)$/;

function unquote(word: string): string {
  return word.replace(
    /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g,
    (_, single?: string, double?: string, escaped?: string) => single ?? double ?? escaped ?? '',
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The programs and scripts that a shell line runs. Files that it merely names are left out:
 * `cat ~/.netrc` must not be a reason to show that file in a sandbox.
 */
export function namedPrograms(line: string, cwd: string, env: Environment): NamedProgram[] {
  const programs: NamedProgram[] = [];
  let expecting: 'program' | 'script' | undefined = 'program';
  for (const { 0: raw, index: start } of line.matchAll(token)) {
    const word = unquote(raw);
    if (/^[;&|()\n]/.test(raw)) expecting = 'program';
    else if (/^\d*[<>]/.test(raw) || inlineCode.test(word)) expecting = undefined;
    else if (expecting && !notAProgram.test(word)) {
      const asPath = resolve(cwd, word.replace(/^(~|\$HOME)(?=\/)/, env.HOME ?? '~'));
      const named = (expecting === 'script' || word.includes('/')) && isFile(asPath);
      const path = named ? asPath : findProgram(word, env);
      const relative = named && !word.startsWith('/');
      if (path) programs.push({ start, end: start + raw.length, path, relative });
      expecting = launcher.test(basename(word)) ? 'script' : undefined;
    }
  }
  return programs;
}

/** The line with its scripts named by absolute paths, so that it runs from any folder. */
export function anchorPrograms(line: string, programs: readonly NamedProgram[]): string {
  return programs
    .filter(({ relative }) => relative)
    .reduceRight(
      (text, { start, end, path }) => text.slice(0, start) + shellQuote(path) + text.slice(end),
      line,
    );
}
