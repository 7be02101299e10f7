import { Option, type Command } from 'commander';
import { repoOf, wholeNumber } from '../options.js';
import type { Terminal } from '../terminal.js';

interface ServeOptions {
  role?: string;
  host?: string;
  port?: number;
  dataDir?: string;
}

export function register(program: Command, terminal: Terminal): void {
  program
    .command('serve')
    .description('run the GitHub App; without credentials, its registration page')
    .addOption(
      new Option(
        '--role <role>',
        'take deliveries (web), run jobs (worker) or both (default: all)',
      ).choices(['all', 'web', 'worker']),
    )
    .option('--host <host>', 'the address to listen on (default: HOST, or localhost)')
    .option('--port <port>', 'the port to listen on (default: PORT, or 3000)', wholeNumber())
    .option('--data-dir <dir>', 'where the queue and mirrors are kept (default: .sounding/app)')
    .action(async (options: ServeOptions, command: Command) => {
      const { env } = terminal;
      const { serve } = await import('../../app/serve.js');
      await serve({
        cwd: repoOf(command, terminal),
        output: terminal.streams.stdout,
        env: {
          ...env,
          SOUNDING_APP_ROLE: options.role ?? env.SOUNDING_APP_ROLE,
          SOUNDING_DATA_DIR: options.dataDir ?? env.SOUNDING_DATA_DIR,
          HOST: options.host ?? env.HOST,
          PORT: options.port?.toString() ?? env.PORT,
        },
      });
    });
}
