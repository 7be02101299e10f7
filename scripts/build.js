import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { namedExports } from './named-exports.js';
import { buildTemplates } from './templates.js';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const require = createRequire(import.meta.url);

/** Zod's translations are a third of its size, and would be parsed at every start. */
const englishOnly = {
  name: 'english-only',
  setup(bundler) {
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

const shared = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Some packages' `main` is a UMD file whose requires a bundler cannot follow.
  mainFields: ['module', 'main'],
  chunkNames: 'chunks/[name]-[hash]',
  logLevel: 'warning',
  plugins: [namedExports, englishOnly],
  // Names stay, so that a stack trace can still be read.
  minifyWhitespace: true,
  lineLimit: 400,
  define: { __filename: 'import.meta.filename', __dirname: 'import.meta.dirname' },
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
};

/** A language or a format names its grammar in its own folder, as `grammar: 'package/name.wasm'`. */
function copyGrammars() {
  const folder = join(dist, 'grammars');
  mkdirSync(folder, { recursive: true });
  cpSync(
    require.resolve('web-tree-sitter/web-tree-sitter.wasm'),
    join(folder, 'web-tree-sitter.wasm'),
  );
  const sources = ['src/languages', 'src/formats'].flatMap((layer) =>
    readdirSync(join(root, layer), { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => readFileSync(join(root, layer, path), 'utf8')),
  );
  for (const [, grammar] of sources.join('').matchAll(/\bgrammar(?: =|:)\s+'([^']+\.wasm)'/g)) {
    cpSync(require.resolve(grammar), join(folder, basename(grammar)));
  }
}

rmSync(dist, { recursive: true, force: true });
copyGrammars();
await buildTemplates(dist);
await build({
  ...shared,
  entryPoints: { main: 'action/main.ts' },
  outdir: join(dist, 'action'),
});
await build({
  ...shared,
  entryPoints: {
    cli: 'src/cli/main.ts',
    index: 'src/index.ts',
    'app-worker': 'src/app/worker-main.ts',
  },
  outdir: dist,
  // The App's server packages load files beside themselves, so they stay in node_modules.
  external: ['probot', 'pg-boss', 'pg', '@electric-sql/pglite', 'prom-client', 'pino'],
});
