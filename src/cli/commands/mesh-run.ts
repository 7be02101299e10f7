import type { Command } from 'commander';
import { addAgentOptions, openAgent, type AgentOptions } from '../agent-options.js';
import type { Terminal } from '../terminal.js';

export function registerMeshRun(mesh: Command, terminal: Terminal): void {
  addAgentOptions(mesh.command('run')).action(async (options: AgentOptions) => {
    await openAgent(options, terminal);
    throw new Error('mesh run is not built yet.');
  });
}
