/** Where a folder has several, the first names its package manager. */
export const lockfiles = [
  { file: 'pnpm-lock.yaml', tool: 'pnpm', setup: 'pnpm install --frozen-lockfile' },
  { file: 'yarn.lock', tool: 'yarn', setup: 'yarn install --frozen-lockfile' },
  { file: 'bun.lock', tool: 'bun', setup: 'bun install --frozen-lockfile' },
  { file: 'bun.lockb', tool: 'bun', setup: 'bun install --frozen-lockfile' },
  { file: 'package-lock.json', tool: 'npm', setup: 'npm ci' },
  { file: 'npm-shrinkwrap.json', tool: 'npm', setup: 'npm ci' },
];
