import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';
import { memoize } from '../collections.js';
import { packageFile } from '../system/package-files.js';

/** A compiled template: `main`, a numbered function for each block, and some flags. */
export type Specification = Record<string, unknown>;

interface Compiler {
  precompile: (source: string, options: { preventIndent: boolean }) => unknown;
}

const load = createRequire(import.meta.url);

/** The Action ships without node_modules, so the build leaves a copy of the compiler. */
function compiler(): Compiler {
  const bundled = packageFile('dist/templates/compiler.cjs');
  return load(existsSync(bundled) ? bundled : 'handlebars') as Compiler;
}

export function compileTemplate(source: string): Specification {
  const code = String(compiler().precompile(source, { preventIndent: true }));
  return runInThisContext(`(${code})`) as Specification;
}

/** The build's compiled copy, unless the template was edited since. */
export const builtInTemplate = memoize((name: string): Specification => {
  const source = readFileSync(packageFile('templates', `${name}.hbs`), 'utf8');
  const path = packageFile('dist/templates', `${name}.hbs.cjs`);
  if (existsSync(path)) {
    const built = load(path) as { source: string; specification: Specification };
    if (built.source === source) return built.specification;
  }
  return compileTemplate(source);
});

/** The templates under a folder of templates/, by their path from there. */
export const builtInNames = memoize((folder: string): string[] =>
  readdirSync(packageFile('templates', folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.hbs'))
    .map((path) => path.slice(0, -'.hbs'.length).replaceAll('\\', '/')),
);
