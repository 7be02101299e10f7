import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../errors.js';
import { packageVersion } from '../system/package-files.js';
import { Terminal, type ProcessStreams } from './terminal.js';

interface CommandModule {
  register: (program: Command, terminal: Terminal) => void;
}

/** Loaded on demand, so that one command does not pay for the others' libraries. */
const commands: Record<string, () => Promise<CommandModule>> = {
  analyze: () => import('./commands/analyze.js'),
  explain: () => import('./commands/explain.js'),
  graph: () => import('./commands/graph.js'),
  score: () => import('./commands/score.js'),
  backtest: () => import('./commands/backtest.js'),
  docs: () => import('./commands/docs.js'),
  patch: () => import('./commands/patch.js'),
  git: () => import('./commands/git.js'),
  st: () => import('./commands/st.js'),
  mesh: () => import('./commands/mesh.js'),
  waves: () => import('./commands/waves.js'),
  publish: () => import('./commands/publish.js'),
  init: () => import('./commands/init.js'),
  serve: () => import('./commands/serve.js'),
};

/** With no `only`, the program holds every command. */
export async function createProgram(terminal: Terminal, only?: string): Promise<Command> {
  const program = new Command('sounding')
    .description('Risk, impact and docs reports for a change, computed from the repository.')
    .version(packageVersion())
    .option('--repo <dir>', 'the repository (default: the current folder)')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => terminal.print(text),
      writeErr: (text) => terminal.warn(text),
    });
  const named = Object.entries(commands).filter(([name]) => name === only);
  for (const [, load] of named.length > 0 ? named : Object.entries(commands)) {
    (await load()).register(program, terminal);
  }
  return program;
}

/** Resolves to the exit code: 0 done, 1 a gate failed, 2 bad usage or input, 3 a fault in Sounding. */
export async function runCli(args: readonly string[], streams: ProcessStreams): Promise<number> {
  const terminal = new Terminal(streams);
  try {
    const name = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--repo');
    const program = await createProgram(terminal, name);
    await program.parseAsync(args, { from: 'user' });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    terminal.warn(`error: ${messageOf(error)}`);
    if (streams.env.SOUNDING_DEBUG && error instanceof Error) terminal.warn(error.stack ?? '');
    if (error instanceof InputError || isAboutUserFiles(error)) return 2;
    if (!streams.env.SOUNDING_DEBUG)
      terminal.warn('Set SOUNDING_DEBUG=1 to see where this happened.');
    return 3;
  } finally {
    terminal.clearProgress();
  }
}

/** Node's file errors name the path and the cause well enough. */
function isAboutUserFiles(error: unknown): boolean {
  return typeof error === 'object' && error !== null && 'syscall' in error && 'path' in error;
}
