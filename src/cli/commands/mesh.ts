import type { Command } from 'commander';
import { registerBatchCommand } from '../mesh/batch-command.js';
import { registerBudgetCommands } from '../mesh/budget-commands.js';
import { registerPlanningCommands } from '../mesh/planning-commands.js';
import type { Terminal } from '../terminal.js';
import { registerMeshRun } from '../mesh/run-command.js';

export function register(program: Command, terminal: Terminal): void {
  const mesh = program
    .command('mesh')
    .description('plan and run work in parallel waves, within a budget');
  registerMeshRun(mesh, terminal);
  registerBatchCommand(mesh, terminal);
  registerPlanningCommands(mesh, terminal);
  registerBudgetCommands(mesh, terminal);
}
