import { renderTemplate } from '../../render/templates.js';
import { redact } from '../../secrets/secrets.js';
import { truncate } from '../../text/phrases.js';
import { nearest } from '../../text/suggest.js';
import type { CommentCommand } from './command.js';
import { gitCommands } from './git-commands.js';
import { publishCommands } from './publish-commands.js';
import { reviewCommands } from './review-commands.js';
import { wavesCommands } from './waves-commands.js';

const help: CommentCommand = {
  name: 'help',
  summary: 'List the commands.',
  on: 'both',
  writes: false,
  run: () => Promise.resolve(renderHelp()),
};

export const commentCommands: readonly CommentCommand[] = [
  help,
  ...reviewCommands,
  ...gitCommands,
  ...publishCommands,
  ...wavesCommands,
];

/** Words left over after a command that takes none are a typo: `docs fxi` is not `docs`. */
export function findCommand(
  words: readonly string[],
): { command: CommentCommand; args: string[] } | undefined {
  if (words.length === 0) return { command: help, args: [] };
  for (const length of [2, 1]) {
    const name = words.slice(0, length).join(' ').toLowerCase();
    const command = commentCommands.find((candidate) => candidate.name === name);
    const args = words.slice(length);
    if (command && (command.arguments || args.length === 0)) return { command, args };
  }
  return undefined;
}

export function usageOf(command: CommentCommand): string {
  return ['/sounding', command.name, command.arguments].filter(Boolean).join(' ');
}

/** `typed` is what was not understood, if anything. */
export function renderHelp(typed: readonly string[] = []): string {
  const names = commentCommands.map(({ name }) => name);
  const similar = nearest(typed.slice(0, 2).join(' '), names) ?? nearest(typed[0] ?? '', names);
  return renderTemplate('commands/help', {
    typed: typed.length > 0 && `/sounding ${truncate(redact(typed.join(' ')), 60)}`,
    similar: similar && `/sounding ${similar}`,
    commands: commentCommands.map((command) => ({
      ...command,
      usage: usageOf(command),
      onIssues: command.on === 'issue',
    })),
  });
}
