// Installs and builds whatever is missing or out of date. It runs before any dependency exists,
// and keeps stdout free for the command that follows it.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

function modified(path) {
  return existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0;
}

function newestIn(folder) {
  if (!existsSync(join(root, folder))) return 0;
  const paths = readdirSync(join(root, folder), { recursive: true });
  return Math.max(modified(folder), ...paths.map((path) => modified(join(folder, path))));
}

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function readJson(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')) : {};
}

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  const { dependencies, devDependencies } = packages[''];
  return Object.keys({ ...dependencies, ...devDependencies })
    .map((name) => `node_modules/${name}`)
    .every((folder) => readJson(`${folder}/package.json`).version === packages[folder].version);
}

if (!isInstalled()) {
  console.error('Installing dependencies…');
  const flags = [
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  run('npm', ['ci', ...flags], { shell: process.platform === 'win32' });
}

const sources = Math.max(
  ...['src', 'action', 'templates', 'scripts'].map(newestIn),
  modified('package-lock.json'),
);
if (process.argv.includes('--rebuild') || modified('dist/cli.js') < sources) {
  run(process.execPath, [join(root, 'scripts/build.js')]);
}
