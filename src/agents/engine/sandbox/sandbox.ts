import { InputError } from '../../../errors.js';
import type { Environment } from '../../../system/environment.js';
import { findProgram } from '../../../system/find-program.js';
import {
  runProcess,
  type ProcessOutcome,
  type ProcessRequest,
} from '../../../system/run-process.js';
import { allowedEnvironment } from './environment.js';
import {
  mountArguments,
  mountsOf,
  privatePlaces,
  programPlaces,
  toolPlaces,
  type Mount,
} from './mounts.js';

export const sandboxModes = ['auto', 'none'] as const;
export type SandboxMode = (typeof sandboxModes)[number];

export interface Sandbox {
  /** The path of bubblewrap; absent when the user chose to run unconfined. */
  bubblewrap?: string;
  host: Environment;
  mounts: readonly Mount[];
  /** The last word on a command's environment. */
  redirect?: (env: Environment) => Environment;
}

export interface Visibility {
  /** Files and folders to show read-only. */
  readable?: readonly string[];
  /** Programs and scripts to show, along with the files beside them. */
  programs?: readonly string[];
  /** Files and folders to hide even inside something that is shown. */
  hidden?: readonly string[];
}

export interface ConfinedRequest extends ProcessRequest {
  /** Added to the allow-listed environment. */
  env: Environment;
  /** An empty folder that stands in for the user's home. */
  home: string;
  /** The only folders, with `home`, where a write outlasts the command. */
  writable: readonly string[];
  network: boolean;
}

const isolation = [
  ...['--unshare-all', '--die-with-parent', '--cap-drop', 'ALL'],
  ...['--proc', '/proc', '--dev', '/dev', '--tmpfs', '/tmp'],
];

const wayOut = 'or pass --sandbox none to run agents and proofs with all your own access.';

/** Refuses, rather than falling back, when `auto` finds no sandbox that works. */
export async function openSandbox(
  mode: SandboxMode,
  host: Environment,
  visibility: Visibility = {},
): Promise<Sandbox> {
  if (mode === 'none') return { host, mounts: [] };
  const bubblewrap = findProgram('bwrap', host);
  if (!bubblewrap) {
    throw new InputError(
      `No sandbox is available. Install bubblewrap, which needs Linux (sudo apt-get install bubblewrap), ${wayOut}`,
    );
  }
  const mounts = [...toolPlaces(host), ...privatePlaces(host)];
  const command = [bubblewrap, ...isolation, ...mountArguments(mounts), '/bin/sh', '-c', ':'];
  const trial = await runProcess({ command, cwd: '/', env: {}, timeoutMs: 30_000 });
  if (!trial.ok) {
    throw new InputError(
      `No sandbox is available: bubblewrap (sudo apt-get install bubblewrap) is installed but cannot start (${trial.output.trim()}). ` +
        `Allow it to create user namespaces, as docs/agents.md describes, ${wayOut}`,
    );
  }
  return withVisibility({ bubblewrap, host, mounts }, visibility);
}

export function withVisibility(sandbox: Sandbox, visibility: Visibility): Sandbox {
  if (!sandbox.bubblewrap) return sandbox;
  const { readable = [], programs = [], hidden = [] } = visibility;
  const mounts = [
    ...sandbox.mounts,
    ...mountsOf('read', readable),
    ...programs.flatMap(programPlaces),
    ...mountsOf('hide', hidden),
  ];
  return { ...sandbox, mounts };
}

export function runConfined(sandbox: Sandbox, request: ConfinedRequest): Promise<ProcessOutcome> {
  const { command, cwd, home, network } = request;
  const given = { ...allowedEnvironment(sandbox.host, network), ...request.env };
  const env = sandbox.redirect?.(given) ?? given;
  if (!sandbox.bubblewrap) return runProcess({ ...request, env });

  const mounts = [...sandbox.mounts, ...mountsOf('write', [home, ...request.writable])];
  return runProcess({
    ...request,
    command: [
      sandbox.bubblewrap,
      ...isolation,
      ...(network ? ['--share-net'] : []),
      ...mountArguments(mounts),
      ...['--dir', cwd, '--remount-ro', '/', '--chdir', cwd, '--'],
      ...(typeof command === 'string' ? ['/bin/sh', '-c', command] : command),
    ],
    // bubblewrap is process 1 inside, where its environment can be read, so it gets no more.
    env: { ...rustupHome(sandbox.host), ...env, HOME: home, TMPDIR: '/tmp' },
  });
}

/** rustup looks for its toolchains under the home folder, which the sandbox replaces. */
function rustupHome({ HOME }: Environment): Environment {
  return HOME ? { RUSTUP_HOME: `${HOME}/.rustup` } : {};
}
