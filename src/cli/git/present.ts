import { escapeTerminal } from '../../render/escape.js';
import { mapOutsideFences } from '../../render/markdown-lines.js';
import { renderTemplate } from '../../render/templates.js';
import { paint } from '../../render/terminal-markup.js';
import { maskStrings } from '../../secrets/mask.js';
import { redact } from '../../secrets/secrets.js';
import { untilInterrupted } from '../interrupt.js';
import type { Call } from '../options.js';
import type { Terminal } from '../terminal.js';

export interface ToolFlags {
  format: 'text' | 'json';
  yes?: boolean;
  dryRun?: boolean;
}

/** A template of the git tools, with its Markdown turned into colour. */
export function renderForTerminal({ colours }: Terminal, name: string, view: object): string {
  const text = mapOutsideFences(redact(renderTemplate(`git/${name}`, view)), (line) =>
    line.startsWith('#')
      ? colours.bold(paint(line.replace(/^#+ /, ''), colours))
      : paint(line, colours),
  );
  return text.replace(/^(`{3,})\n([^]*?)\n\1$/gm, (_all, _fence, block: string) =>
    escapeTerminal(block).replace(/^/gm, '    '),
  );
}

export function printRedacted(terminal: Terminal, value: object): void {
  terminal.printJson(maskStrings(value, redact));
}

/** With `--format json`, what a question is about goes to stderr, and only if it will be asked. */
export function showBeforeAsking({ terminal, flags }: Call<ToolFlags>, text: string): void {
  if (flags.format === 'text') terminal.print(text);
  else if (!flags.yes && terminal.streams.stdin.isTTY) terminal.warn(text);
}

/** Runs `work`, which tidies up when its signal aborts. `undefined` after Ctrl-C. */
export function unlessInterrupted<Result>(
  terminal: Terminal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  return untilInterrupted(async (signal) => {
    try {
      const result = await work(signal);
      signal.throwIfAborted();
      return result;
    } catch (error) {
      // Ctrl-C reaches git as well, so the error may be git's.
      if (!signal.aborted) throw error;
      terminal.warn('Stopped. The repository is as it was.');
      terminal.exitCode = 130;
      return undefined;
    }
  });
}
