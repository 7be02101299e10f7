import { stripVTControlCharacters } from 'node:util';
import { unique } from '../../collections.js';
import type { Environment } from '../../system/environment.js';

const needed =
  /^(PATH|PATHEXT|HOME|USER|LOGNAME|SHELL|LANG|LC_\w+|TZ|TMPDIR|TEMP|TMP|CI|NODE_(ENV|OPTIONS|PATH)|VIRTUAL_ENV|CONDA_PREFIX|PYTHONPATH|(PNPM|VOLTA|COREPACK|CARGO|RUSTUP|JAVA|GEM|XDG_CACHE)_HOME|LD_LIBRARY_PATH|SYSTEMROOT|COMSPEC|USERPROFILE|(LOCAL)?APPDATA|(HTTPS?|ALL|NO)_PROXY|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR))$/i;

/** Only what tools need to find themselves and the network. A list of what to drop would miss somebody's token. */
export function buildEnvironment(env: Environment): Environment {
  const kept = Object.entries(env).filter(([name]) => needed.test(name));
  return { ...Object.fromEntries(kept), NO_COLOR: '1', NO_UPDATE_NOTIFIER: '1' };
}

const warning = /\bwarn(ing)?\b|\(!\)|⚠|(broken|dead) (link|anchor)|-> linking to|falling back to/i;

/** The lines of a build's output that warn, without the folder that it ran in. */
export function warningsIn(output: string, root: string): string[] {
  const lines = stripVTControlCharacters(output)
    .replaceAll(`${root}/`, '')
    .split(/[\r\n]+/);
  const isTally = /\b(\d+|no) (warning|dead link)s?\b/i;
  return unique(lines.map((line) => line.trim())).filter(
    (line) => warning.test(line) && !isTally.test(line),
  );
}

/** Line numbers, times and process ids differ between two builds that warn of the same thing. */
export function newWarnings(after: readonly string[], before: readonly string[]): string[] {
  const known = new Set(before.map(withoutNumbers));
  return after.filter((line) => !known.has(withoutNumbers(line)));
}

function withoutNumbers(line: string): string {
  return line.replace(/(?<![\w/-])\d+(\.\d+)?(?![\w./-])|\b\d+(\.\d+)?m?s\b/g, '0');
}
