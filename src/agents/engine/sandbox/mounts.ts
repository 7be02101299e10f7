import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { unique } from '../../../collections.js';
import type { Environment } from '../../../system/environment.js';
import { searchPath } from '../../../system/find-program.js';
import { isWithin } from '../../../text/paths.js';
import { certificateVariables, toolchainVariables } from './environment.js';

/** A sandbox starts empty. The deepest rule that covers a path decides what is seen there. */
export interface Mount {
  path: string;
  access: 'hide' | 'read' | 'write';
}

const systemFolders = '/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix /snap'.split(' ');
const systemSecrets = ['shadow', 'shadow-', 'ssh', 'ssl/private', 'gitconfig', 'npmrc'];
/** What a tool in `prefix/bin` loads. The prefix itself may hold logins, as ~/.cargo does. */
const besideBin = 'lib lib64 libexec include conf pkg versions installs pyvenv.cfg'.split(' ');
const toolsInHome = ['.rustup', '.local/share/uv/python', '.local/share/uv/tools', '.local/pipx'];
const loginFiles = '.git .env .npmrc .netrc .git-credentials .ssh .aws'.split(' ');
const credentialVariables = [
  'RUNNER_TEMP',
  'XDG_CONFIG_HOME',
  'XDG_RUNTIME_DIR',
  'GH_CONFIG_DIR',
  'GIT_CONFIG_GLOBAL',
  'PRIVATE_KEY_PATH',
  'GOOGLE_APPLICATION_CREDENTIALS',
  'AWS_SHARED_CREDENTIALS_FILE',
  'KUBECONFIG',
];

function present(paths: readonly (string | undefined)[]): string[] {
  return unique(paths).filter(
    (path): path is string => path !== undefined && isAbsolute(path) && existsSync(path),
  );
}

/** A rule must hold under both names of a path that is reached through a link. */
export function mountsOf(access: Mount['access'], paths: readonly (string | undefined)[]): Mount[] {
  return unique(present(paths).flatMap((path) => [join(path, '.'), realpathSync(path)]))
    .filter((path) => path !== '/')
    .map((path) => ({ path, access }));
}

/** Places that stay hidden even when they lie inside a folder that is shown. */
export function privatePlaces(host: Environment): Mount[] {
  return mountsOf('hide', [
    ...['/tmp', '/var/tmp', '/home', '/root', '/run', host.HOME, host.TMPDIR],
    ...systemSecrets.map((name) => join('/etc', name)),
    ...credentialVariables.map((name) => host[name]),
  ]);
}

/** The system, and the tools that `PATH` leads to. */
export function toolPlaces(host: Environment): Mount[] {
  return mountsOf('read', [
    ...systemFolders,
    '/etc/resolv.conf',
    ...searchPath(host).flatMap(installationOf),
    ...toolsInHome.map((folder) => host.HOME && join(host.HOME, folder)),
    ...[...certificateVariables, ...toolchainVariables].map((name) => host[name]),
  ]);
}

function installationOf(folder: string): string[] {
  const prefix = dirname(folder);
  if (basename(prefix) === 'node_modules') return [prefix];
  if (!['bin', 'shims'].includes(basename(folder))) return [folder];
  return [folder, ...besideBin.map((name) => join(prefix, name))];
}

/** A program, the packages it may import, and the files beside it that are not known for logins. */
export function programPlaces(program: string): Mount[] {
  if (!existsSync(program)) return [];
  const folder = dirname(realpathSync(program));
  const packages = [];
  for (let above = folder; above !== dirname(above); above = dirname(above)) {
    packages.push(join(above, 'node_modules'));
  }
  const logins = loginFiles.map((name) => join(folder, name));
  return [
    ...mountsOf('read', [program, ...installationOf(folder), ...packages]),
    ...mountsOf('hide', logins),
  ];
}

/** bubblewrap's arguments for the rules. Of two rules for one path, hiding beats reading. */
export function mountArguments(mounts: readonly Mount[]): string[] {
  const strength = ['read', 'hide', 'write'];
  const byPath = new Map(
    mounts
      .toSorted((a, b) => strength.indexOf(a.access) - strength.indexOf(b.access))
      .map((mount) => [mount.path, mount]),
  );
  const applied: Mount[] = [];
  const links: string[] = [];
  const args: string[] = [];
  for (const mount of [...byPath.values()].sort((a, b) => a.path.length - b.path.length)) {
    const { path, access } = mount;
    const around = applied.findLast((outer) => isWithin(path, outer.path))?.access ?? 'hide';
    if (access === around || links.some((link) => isWithin(path, link))) continue;
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) continue;
    if (stats.isSymbolicLink()) {
      // The link's target has a rule of its own.
      if (access === 'hide') continue;
      links.push(path);
      const target = dirname(path) === '/' ? readlinkSync(path) : realpathSync(path);
      if (around === 'hide') args.push('--symlink', target, path);
      continue;
    }
    // Inside a shown folder, a path through a link is covered by the rule for its real name.
    if (around !== 'hide' && realpathSync(path) !== path) continue;
    applied.push(mount);
    args.push(...argumentsOf(mount));
  }
  return args;
}

function argumentsOf({ path, access }: Mount): string[] {
  if (access !== 'hide') return [access === 'write' ? '--bind' : '--ro-bind', path, path];
  // Through a plain bind the device cannot be opened, and git stops at a file it cannot open.
  return statSync(path).isDirectory() ? ['--tmpfs', path] : ['--dev-bind', '/dev/null', path];
}
