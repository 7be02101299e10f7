import type { Command } from 'commander';
import { registerClaimCommands } from '../st/claim-commands.js';
import { registerEditCommands } from '../st/edit-commands.js';
import { registerFileCommands } from '../st/file-commands.js';
import { Subcommands } from '../st/session.js';
import { registerViewCommands } from '../st/view-commands.js';
import type { Terminal } from '../terminal.js';

export function register(program: Command, terminal: Terminal): void {
  const command = program
    .command('st')
    .description('keep a plan of tasks, with dependencies, claims and proofs, in one file');
  const st = new Subcommands(command, terminal);
  registerViewCommands(st);
  registerEditCommands(st);
  registerClaimCommands(st);
  registerFileCommands(st);
}
